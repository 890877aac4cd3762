"""The engine derives loads from a plan, settles the choices and feeds the measured masses back."""
