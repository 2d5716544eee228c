"""The quantities that vacuum methods report."""

from gaugebook.methods.evaluation import Measurand

LIKE_THE_INDICATION = {"raw_indication": "indication", "offset": "indication"}

MEASURANDS = {
    "pressure": Measurand(label="Pressure", symbol="p", unit="Pa"),
    "calibration_pressure": Measurand(label="Calibration pressure", symbol="p_cal", unit="Pa"),
    "raw_indication": Measurand(label="Reading", symbol="p_raw", unit="Pa"),
    "offset": Measurand(label="Offset", symbol="p_0", unit="Pa"),
    "indication": Measurand(label="Corrected indication", symbol="p_ind", unit="Pa"),
    "error": Measurand(label="Error", symbol="Δp", unit="Pa"),
    "relative_error": Measurand(label="Relative error", symbol="e", percent=True),
    "correction_factor": Measurand(label="Correction factor", symbol="CF"),
    "deceleration": Measurand(label="Deceleration rate", symbol="DCR", unit="1/s"),
    "residual_drag": Measurand(label="Residual drag", symbol="RD", unit="1/s"),
    "apparent_accommodation_factor": Measurand(label="Accommodation factor", symbol="σ"),
    "accommodation_factor": Measurand(label="Effective accommodation factor at zero pressure", symbol="σ_0"),
    "slope": Measurand(label="Slope of σ against pressure", symbol="m", unit="1/Pa"),
    "pressure_coefficient": Measurand(label="Pressure coefficient", symbol="f_corr", unit="1/Pa"),
}
