"""What the book's pages ask of the package. It runs under Pyodide, without numpy."""
