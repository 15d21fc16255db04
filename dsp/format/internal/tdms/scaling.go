package tdms

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/heading"
)

// scale turns a channel's raw values into physical ones by the chain of scales
// in its properties, or else in its group's or the file's. It returns the type of
// a scale that it does not know, having applied those before it.
func (r *reader) scale(o *object) (unknown string) {
	if r.firstEdition {
		return o.scaleAsFirstEdition()
	}
	for _, h := range r.holders(o) {
		if h.texts["NI_Scaling_Status"] == "scaled" {
			return ""
		}
		if chain := h.scales(); len(chain) > 0 {
			if h != o && (o.dataType == typeTimestamp || heading.Read(o.name, "").Time == heading.Surely) {
				return ""
			}
			return h.apply(chain, o.samples)
		}
	}
	if o.scalers > 1 {
		return fmt.Sprintf("%d-input", o.scalers)
	}
	return ""
}

// scaleAsFirstEdition applies only the channel's own scales, if it counts them, and stops at one
// of the type AdvancedAPI.
func (o *object) scaleAsFirstEdition() (unknown string) {
	if _, counted := o.numbers["NI_Number_Of_Scales"]; !counted || o.texts["NI_Scaling_Status"] == "scaled" {
		return ""
	}
	chain := o.scales()
	if at := slices.IndexFunc(chain, func(prefix string) bool { return o.texts[prefix+"Scale_Type"] == "AdvancedAPI" }); at >= 0 {
		chain = chain[:at]
	}
	return o.apply(chain, o.samples)
}

// scales returns the prefixes of the properties of each scale, from the first applied to the last.
func (o *object) scales() (chain []string) {
	last, stated := o.numbers["NI_Number_Of_Scales"]
	if last--; !stated {
		for name := range o.texts {
			var i int
			if _, err := fmt.Sscanf(name, "NI_Scale[%d]_Scale_Type", &i); err == nil {
				last = max(last, float64(i))
			}
		}
	}
	for i := last; len(chain) < maxScales; {
		prefix := fmt.Sprintf("NI_Scale[%.0f]_", i)
		kind := o.texts[prefix+"Scale_Type"]
		if kind == "" || slices.Contains(chain, prefix) {
			break // The input is the raw data.
		}
		chain = append(chain, prefix)
		if i, stated = o.numbers[prefix+kind+"_Input_Source"]; !stated {
			break
		}
	}
	slices.Reverse(chain)
	return chain
}

// maxScales is the limit on a chain of scales. Real ones have up to four.
const maxScales = 32

func (o *object) apply(chain []string, samples []float64) (unknown string) {
	for _, prefix := range chain {
		kind := o.texts[prefix+"Scale_Type"]
		if kind == "AdvancedAPI" { // it passes its input on
			continue
		}
		convert := o.polynomial(prefix)
		if convert == nil {
			return kind
		}
		for i, x := range samples {
			samples[i] = convert(x)
		}
	}
	return ""
}

// list returns the properties name[0], name[1] and so on.
func (o *object) list(name string) (values []float64) {
	const most = 1000
	for len(values) < most {
		v, ok := o.numbers[fmt.Sprintf("%s[%d]", name, len(values))]
		if !ok {
			break
		}
		values = append(values, v)
	}
	return values
}

// polynomial returns a linear or polynomial scale, or nil.
func (o *object) polynomial(prefix string) func(float64) float64 {
	coefficients := o.list(prefix + "Polynomial_Coefficients") // from the constant up
	if slope, ok := o.numbers[prefix+"Linear_Slope"]; ok {
		coefficients = []float64{o.numbers[prefix+"Linear_Y_Intercept"], slope}
	}
	if coefficients == nil {
		return nil
	}
	return func(x float64) (y float64) {
		for _, c := range slices.Backward(coefficients) {
			y = y*x + c
		}
		return y
	}
}
