"""What lathes have: a chuck on a spindle head, a tailstock, a tool post, a stand and a guard."""
