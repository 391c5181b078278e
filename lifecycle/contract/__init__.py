"""One contract's life: facts in, effects out. Start reading at `engine`."""
