"""Events that move money, or give relief from paying it."""
