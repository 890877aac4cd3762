"""What every mill has, whatever its layout: keys, default cuts, a motor spindle, a T-slotted table and columns."""
