package kit

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Disclaimer stands wherever the program says what it is.
const Disclaimer = "For research and teaching; not a medical device"

// Plain returns a number as a user would type it, to at most that many significant digits.
func Plain(value float64, digits int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64) // it reads what it wrote
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// Count returns a number with its noun, as in "1 event" and "3 events".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Duration returns a length of time in three digits, in the unit that suits it.
func Duration(sec float64) string {
	switch {
	case sec < 0.9995:
		return Plain(1000*sec, 3) + " ms"
	case sec < 119.5:
		return Plain(math.Round(10*sec)/10, 3) + " s"
	case sec < 7170:
		return Plain(math.Round(sec/6)/10, 3) + " min"
	}
	return Plain(math.Round(sec/360)/10, 3) + " h"
}

// Sentence returns an error with a capital letter and a full stop. A leading
// name, such as a file's or a parameter's, stays as it is spelt.
func Sentence(err error) string {
	text := strings.TrimSpace(err.Error())
	first, rest, _ := strings.Cut(text, " ")
	isPronoun := first == "there" || first == "this" || first == "it"
	beginsWithName := strings.ContainsAny(first, `./\_:-`) || first == "roscope" ||
		!isPronoun && (strings.HasPrefix(rest, "is ") || strings.HasPrefix(rest, "needs "))
	letters := []rune(text)
	if len(letters) > 0 && !beginsWithName {
		letters[0] = unicode.ToUpper(letters[0])
	}
	return strings.TrimSuffix(string(letters), ".") + "."
}
