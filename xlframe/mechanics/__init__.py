"""One member: stiffness, fixed-end actions, and shear, moment and deflection along it."""
