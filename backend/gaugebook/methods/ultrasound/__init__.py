"""Ultrasonic power in water, by radiation force balance (IEC 61161).

Frequencies are in MHz, lengths in mm, balance indications in mg, powers in W and conductances in mS.
"""
