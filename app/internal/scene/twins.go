package scene

import "slices"

// absoluteUnits are those in which a value means the same in every case, unlike the volts of a PPG.
var absoluteUnits = []string{"mmHg", "kPa", "cmH2O", "mm", "/min"}

// Twins returns the places of the panes that two cases are to draw on one vertical scale, each as
// the upper's and the lower's. Twins show the same in an absolute unit, and neither has a fixed range.
func Twins(upper, lower []Shown) (twins [][2]int) {
	free := func(s Shown) bool {
		return len(s.Layers) > 0 && s.Spectra == nil && s.Low == s.High && slices.Contains(absoluteUnits, s.Unit)
	}
	upperTaken, lowerTaken := make([]bool, len(upper)), make([]bool, len(lower))
	match := func(alike func(a, b Shown) bool) {
		for i, a := range upper {
			for k, b := range lower {
				if !upperTaken[i] && !lowerTaken[k] && free(a) && free(b) && a.Unit == b.Unit && alike(a, b) {
					upperTaken[i], lowerTaken[k] = true, true
					twins = append(twins, [2]int{i, k})
				}
			}
		}
	}
	match(func(a, b Shown) bool { return a.Name() == b.Name() })
	// The same quantity may go by another name, as ABP and ART do. Its role gives it the same hue.
	match(func(a, b Shown) bool { return a.Hue == b.Hue })
	return twins
}
