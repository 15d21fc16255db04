package figure

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/internal/axis"
)

// Number returns a value for people to read: about that many significant
// digits, a true minus sign, and a dash if it is missing.
func Number(v float64, digits int) string {
	size := math.Abs(v)
	switch {
	case math.IsNaN(v):
		return "–"
	case v == 0:
		return "0"
	case size >= 1e7 || size < 1e-5:
		return strings.ReplaceAll(strconv.FormatFloat(v, 'e', digits-1, 64), "-", "−")
	}
	return Fixed(v, max(0, digits-1-int(math.Floor(math.Log10(size)))))
}

// Fixed is as Number, with a fixed number of decimals. What rounds to zero has no sign.
func Fixed(v float64, decimals int) string {
	if math.IsNaN(v) {
		return "–"
	}
	text := strconv.FormatFloat(math.Abs(v), 'f', decimals, 64)
	if v < 0 && strings.Trim(text, "0.") != "" {
		return "−" + text
	}
	return text
}

var unitSymbols = strings.NewReplacer("Ohms", "Ω", "Ohm", "Ω", "ohm", "Ω", "^2", "²", "uV", "µV")

// Unit returns a file's unit in its usual symbols.
func Unit(unit string) string { return unitSymbols.Replace(unit) }

// Clock returns seconds as m:ss or h:mm:ss, with that many decimals, and a dash if they are missing.
func Clock(sec float64, decimals int) string { return axis.Clock(sec, decimals) }

// ParseClock reads seconds, m:ss or h:mm:ss, and returns seconds. It takes either
// minus sign, a decimal comma and a final "s".
func ParseClock(text string) (float64, error) {
	digits := strings.TrimLeft(strings.TrimSpace(text), "-−")
	parts := strings.Split(strings.TrimSuffix(digits, "s"), ":")
	var sec float64
	for _, part := range parts {
		value, err := param.ParseNumber(part)
		if err != nil || value < 0 || len(parts) > 3 {
			return 0, fmt.Errorf("%q is no time: give seconds, m:ss or h:mm:ss", text)
		}
		sec = 60*sec + value
	}
	if negative := digits != strings.TrimSpace(text); negative {
		return -sec, nil
	}
	return sec, nil
}

// Quantity puts a unit after a number that Number or Fixed wrote, unless it is missing.
func Quantity(number, unit string) string {
	if unit == "" || number == "–" {
		return number
	}
	return number + " " + Unit(unit)
}
