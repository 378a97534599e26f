"""The systems of units in which tables and plots show values."""

SYSTEMS = ("mm", "SI", "kgf", "US")
# For each SI unit, what people read in the systems mm, kgf and US.
SHOWN = {
    "m": ("mm", "mm", "in"),
    "m^2": ("mm^2", "mm^2", "in^2"),
    "N": ("N", "kgf", "lbf"),
    "N*m": ("N*m", "kgf*m", "lbf*ft"),
    "Pa": ("MPa", "kgf/mm^2", "ksi"),
    "N/m": ("N/mm", "kgf/mm", "lbf/in"),
    "m^3": ("cm^3", "cm^3", "in^3"),
    "m/s": ("m/s", "m/s", "ft/s"),
    "m^3/s": ("L/min", "L/min", "gpm"),
    "m^3/rad": ("cm^3/rev", "cm^3/rev", "in^3/rev"),
    "Pa*s": ("mPa*s", "cP", "cP"),
    "Pa*m/s": ("MPa*m/s", "kgf/cm^2*m/s", "psi*ft/min"),
    "N*m/rad": ("N*m/rad", "kgf*m/rad", "lbf*in/rad"),
    "1/(N*m)": ("1/(kN*mm)", "1/(kgf*mm)", "1/(lbf*in)"),
    "kg*m^2": ("kg*m^2", "kg*m^2", "lbf*in*s^2"),
    "W": ("kW", "PS", "hp"),
    "rad": ("deg", "deg", "deg"),
    "rad/s": ("rpm", "rpm", "rpm"),
    "Hz": ("Hz", "Hz", "Hz"),
    "K": ("degC", "degC", "degF"),
    "B": ("GB", "GB", "GB"),
}
