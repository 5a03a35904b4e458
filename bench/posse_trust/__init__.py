"""Long checks of proofs, checkpoints, faults and limits."""
