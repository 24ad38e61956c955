"""The adapter board, from rtl/boards/adapter/ to what a board maker needs. See docs/circuit.md."""
