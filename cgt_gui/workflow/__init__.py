"""The lab's steps, shared by the window and the command line."""
