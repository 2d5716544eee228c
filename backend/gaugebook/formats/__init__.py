"""What comes in and goes out: pasted tables, plots, figures and PDF documents."""
