"""How a vehicle moves: kinematics, free driving, stopping and the safety bound."""
