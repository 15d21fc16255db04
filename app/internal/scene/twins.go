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
	taken := make([]bool, len(lower))
	for i, a := range upper {
		// The same quantity may go by another name, as ABP and ART do. Its role gives it the same hue.
		for _, byName := range []bool{true, false} {
			k := slices.IndexFunc(lower, func(b Shown) bool {
				return free(a) && free(b) && a.Unit == b.Unit && (a.Name() == b.Name() || !byName && a.Hue == b.Hue)
			})
			if k >= 0 && !taken[k] {
				taken[k] = true
				twins = append(twins, [2]int{i, k})
				break
			}
		}
	}
	return twins
}
