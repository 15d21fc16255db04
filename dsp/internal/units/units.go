// Package units reads the units that recordings state. Each function returns
// what one of the unit is worth, or 1 and false for a unit that it does not know.
package units

import "strings"

// StandardGravity is 1 g in m/s².
const StandardGravity = 9.80665

// Lower-casing turns the ohm sign and the capital omega into ω.
var spellings = strings.NewReplacer(" ", "", "ω", "ohm", "ohms", "ohm", "²", "2", "^", "", "**", "", "sec", "s", "µ", "u", "μ", "u")

func lookUp(unit string, worth map[string]float64) (float64, bool) {
	if factor, known := worth[spellings.Replace(strings.ToLower(unit))]; known {
		return factor, true
	}
	return 1, false
}

// Ohms reads a unit of impedance. No chest has megaohms, so a capital M is milli too.
func Ohms(unit string) (float64, bool) {
	return lookUp(unit, map[string]float64{"ohm": 1, "mohm": 1e-3, "milliohm": 1e-3, "uohm": 1e-6, "kohm": 1e3})
}

// Millimetres reads a unit of length.
func Millimetres(unit string) (float64, bool) {
	return lookUp(unit, map[string]float64{"um": 1e-3, "mm": 1, "cm": 10, "m": 1000, "in": 25.4, "inch": 25.4, "inches": 25.4})
}

// MetresPerSecondSquared reads a unit of acceleration.
func MetresPerSecondSquared(unit string) (float64, bool) {
	return lookUp(unit, map[string]float64{
		"m/s2": 1, "m/s/s": 1, "ms-2": 1, "mps2": 1, "cm/s2": 0.01, "mm/s2": 0.001,
		"g": StandardGravity, "mg": StandardGravity / 1000,
	})
}
