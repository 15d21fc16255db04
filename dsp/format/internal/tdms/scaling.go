package tdms

import (
	"fmt"
	"slices"
)

// scale turns a channel's raw values into physical ones by the chain of scales
// in its properties. It returns the type of a scale that it does not know,
// having applied those before it.
func (o *object) scale() (unknown string) {
	if o.texts["NI_Scaling_Status"] == "scaled" {
		return ""
	}
	var chain []string
	for i := o.numbers["NI_Number_Of_Scales"] - 1; ; {
		prefix := fmt.Sprintf("NI_Scale[%.0f]_", i)
		kind := o.texts[prefix+"Scale_Type"]
		if kind == "" || slices.Contains(chain, prefix) {
			break // The input is the raw data.
		}
		chain = append(chain, prefix)
		input, stated := o.numbers[prefix+kind+"_Input_Source"]
		if !stated {
			break
		}
		i = input
	}
	for _, prefix := range slices.Backward(chain) {
		coefficients := o.polynomial(prefix)
		if coefficients == nil {
			return o.texts[prefix+"Scale_Type"]
		}
		for i, x := range o.samples {
			y := 0.0
			for _, c := range slices.Backward(coefficients) {
				y = y*x + c
			}
			o.samples[i] = y
		}
	}
	return ""
}

// polynomial returns a scale's coefficients from the constant up, or nil.
func (o *object) polynomial(prefix string) (coefficients []float64) {
	if slope, ok := o.numbers[prefix+"Linear_Slope"]; ok {
		return []float64{o.numbers[prefix+"Linear_Y_Intercept"], slope}
	}
	for {
		c, ok := o.numbers[fmt.Sprintf("%sPolynomial_Coefficients[%d]", prefix, len(coefficients))]
		if !ok {
			return coefficients
		}
		coefficients = append(coefficients, c)
	}
}
