"""Drive trains: a motor, and the stages between it and the machine."""
