"""What `import peerwatt` offers. The stable names are those in `peerwatt` itself."""
