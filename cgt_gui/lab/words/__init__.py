"""Facts put into English. Nothing here decides anything, and nothing else reads its words."""
