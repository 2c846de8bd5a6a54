"""Files for pipetting robots and for instruments, all made from one list of transfers."""
