"""What members send: orders, cancels, quotes, Linkage's answers and the specialist's executions."""
