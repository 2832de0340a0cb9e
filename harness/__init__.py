"""What tests, benchmarks and examples share: generated products and files, and a simulated designer."""
