"""Child processes, so that a kernel or a mesher that crashes or hangs does not take the command with it.

`runner` is the parent's side, `serving` is the child's, and `threads` keeps several children busy at once. They are
plain subprocesses, since Dask's workers may not start those of multiprocessing.
"""
