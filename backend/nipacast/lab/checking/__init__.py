"""Statistical model checking: answers about any simulator, at a stated confidence."""
