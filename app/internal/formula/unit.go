package formula

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
)

// A unit is a product of powers of symbols. No symbol is ever converted into another. The zero
// value is the unknown unit, and whatever is made from that is unknown too.
type unit struct {
	known   bool
	factors []factor
	// spelling is the channel's own, for as long as the unit is unchanged.
	spelling string
}

type factor struct {
	symbol string
	power  int
}

var (
	// pure is the unit of a number, and of a ratio of like things.
	pure   = unit{known: true}
	second = parseUnit("s")

	factorPattern = regexp.MustCompile(`^(.+?)(²|³|\^\d)?$`)
)

// parseUnit reads a unit such as "mmHg", "L/min" or "m/s²". One with parentheses is a single symbol.
func parseUnit(text string) unit {
	if strings.TrimSpace(text) == "" {
		return unit{}
	}
	if strings.ContainsAny(text, "()") {
		return unit{known: true, factors: []factor{{symbol: "(" + text + ")", power: 1}}, spelling: text}
	}
	u := pure
	sign := 1
	for part := range strings.SplitSeq(text, "/") {
		for _, written := range strings.FieldsFunc(part, func(r rune) bool { return r == '·' || r == '*' }) {
			if match := factorPattern.FindStringSubmatch(strings.TrimSpace(written)); match != nil && match[1] != "1" {
				u = u.with(factor{symbol: match[1], power: sign * parsePower(match[2])})
			}
		}
		sign = -1
	}
	u.spelling = text
	return u
}

func parsePower(text string) int {
	switch text {
	case "":
		return 1
	case "²":
		return 2
	case "³":
		return 3
	}
	return int(text[1] - '0')
}

// sameSymbol holds for "uV" and "µV", and for "mm Hg" and "mmhg".
func sameSymbol(a, b string) bool {
	plain := func(symbol string) string { return figure.Unit(strings.ReplaceAll(symbol, " ", "")) }
	return strings.EqualFold(plain(a), plain(b))
}

// with returns a known unit times a factor.
func (u unit) with(f factor) unit {
	factors := slices.Clone(u.factors)
	if i := slices.IndexFunc(factors, func(other factor) bool { return sameSymbol(f.symbol, other.symbol) }); i >= 0 {
		factors[i].power += f.power
	} else {
		factors = append(factors, f)
	}
	return unit{known: true, factors: slices.DeleteFunc(factors, func(f factor) bool { return f.power == 0 })}
}

func (u unit) times(other unit) unit {
	if !u.known || !other.known {
		return unit{}
	}
	if len(u.factors) == 0 && len(other.factors) > 0 {
		return other
	}
	for _, f := range other.factors {
		u = u.with(f)
	}
	return u
}

// power returns the unit raised to an exponent. It is unknown unless the powers stay small and whole.
func (u unit) power(exponent float64) unit {
	const maxPower = 9
	raised := unit{known: u.known}
	for _, f := range u.factors {
		power := float64(f.power) * exponent
		if power != math.Round(power) || math.Abs(power) > maxPower {
			return unit{}
		}
		raised = raised.with(factor{symbol: f.symbol, power: int(power)})
	}
	return raised
}

func (u unit) equal(other unit) bool {
	ratio := u.times(other.power(-1))
	return ratio.known && len(ratio.factors) == 0
}

// String returns the unit as parseUnit reads it, and "" if it is unknown or pure.
func (u unit) String() string {
	var above []string
	var below string
	for _, f := range u.factors {
		written := f.symbol
		switch power := max(f.power, -f.power); power {
		case 1:
		case 2:
			written += "²"
		case 3:
			written += "³"
		default:
			written += "^" + strconv.Itoa(power)
		}
		if f.power > 0 {
			above = append(above, written)
		} else {
			below += "/" + written
		}
	}
	return cmp.Or(u.spelling, strings.Join(above, "·")+below)
}
