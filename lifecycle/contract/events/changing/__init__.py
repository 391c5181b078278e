"""Events that change a running contract."""
