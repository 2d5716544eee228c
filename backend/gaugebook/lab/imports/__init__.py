"""Spreadsheets of equipment, customers and past calibrations, taken in whole or not at all."""
