package cell

import (
	"bytes"
	"math"
	"strconv"
	"unicode"
	"unicode/utf8"
)

// The decimal marks.
const (
	Point = '.'
	Comma = ','
)

// OtherMark returns the comma for the point and the point for the comma.
func OtherMark(mark byte) byte { return Point + Comma - mark }

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// Number reads a finite decimal number with the given decimal mark. Its whole
// part may be grouped in threes by the other mark, spaces or apostrophes.
func Number(cell []byte, mark byte) (float64, bool) {
	digits, sign := cell, 1.0
	if len(digits) > 0 && digits[0] == '-' {
		digits, sign = digits[1:], -1
	}
	var whole uint64
	count, markAt := len(digits), -1
	for i, b := range digits {
		switch {
		case b-'0' <= 9:
			whole = whole*10 + uint64(b-'0')
		case b == mark && markAt < 0:
			markAt = i
			count--
		default:
			return spelledNumber(cell, mark)
		}
	}
	switch {
	case count == 0:
		return 0, false
	case count >= len(powersOfTen):
		return spelledNumber(cell, mark)
	case markAt < 0:
		return sign * float64(whole), true
	}
	// Both numbers are exact, so the quotient is correctly rounded.
	return sign * float64(whole) / powersOfTen[count-markAt], true
}

// spelledNumber rewrites a number as strconv reads it.
func spelledNumber(cell []byte, mark byte) (float64, bool) {
	cell = bare(cell)
	var buffer [40]byte
	plain := buffer[:0]
	// A spreadsheet may show a negative number as (1.5) or 1.5-.
	if n := len(cell); n > 2 && cell[0] == '(' && cell[n-1] == ')' {
		plain, cell = append(plain, '-'), cell[1:n-1]
	} else if n > 1 && cell[n-1] == '-' {
		plain, cell = append(plain, '-'), cell[:n-1]
	}
	run, grouped, inWhole := 0, false, true // run counts the digits since the last grouping mark
	for len(cell) > 0 {
		r, size := rune(cell[0]), 1
		if r >= utf8.RuneSelf {
			if r, size = utf8.DecodeRune(cell); r >= '＋' && r <= '９' { // full width
				r -= '０' - '0'
			}
		}
		cell = cell[size:]
		switch {
		case r >= '0' && r <= '9':
			run++
		case r == '-' || r == '+':
		case r == '−' || r == '–':
			r = '-'
		case r == rune(mark) || r == 'e' || r == 'E':
			if inWhole && grouped && run != 3 {
				return 0, false
			}
			if inWhole = false; r == Comma {
				r = Point
			}
		case r == rune(OtherMark(mark)) || r == '\'' || r == '’' || unicode.Is(unicode.Zs, r):
			leads := !grouped && run >= 1 && run <= 3 && plain[len(plain)-run] != '0'
			if !inWhole || (!leads && (!grouped || run != 3)) {
				return 0, false
			}
			run, grouped = 0, true
			continue
		default:
			return 0, false
		}
		plain = append(plain, byte(r))
	}
	if inWhole && grouped && run != 3 {
		return 0, false
	}
	value, err := strconv.ParseFloat(string(plain), 64)
	return value, err == nil
}

// bare strips white space and the wrappings that keep a value as text in a
// spreadsheet: 'x', 'x and ="x".
func bare(cell []byte) []byte {
	cell = bytes.TrimSpace(cell)
	if len(cell) > 1 && (cell[0] == '\'' || cell[0] == '=') {
		return bytes.TrimSpace(bytes.Trim(cell[1:], `'"`))
	}
	return cell
}

// AnyNumber reads a number that has either decimal mark and no grouping, as
// instruments write them. It returns NaN for anything else.
func AnyNumber(cell []byte) float64 {
	mark := byte(Point)
	if bytes.IndexByte(cell, Comma) >= 0 {
		mark = Comma
	}
	if value, ok := Number(cell, mark); ok {
		return value
	}
	return math.NaN()
}

// Missing reports whether the cell is empty or spells a missing value.
func Missing(cell []byte) bool {
	if len(cell) == 0 {
		return true
	}
	switch string(bytes.ToLower(bare(cell))) {
	case "", "nan", "-nan", "+nan", "nan(ind)", "-nan(ind)", "na", "n/a", "n.a.", "#n/a", "#nv", "<na>", "nat",
		"null", `\n`, "none", "nil", "missing", "-", "--", "---", "–", "—", ".", "?", "*":
		return true
	}
	return false
}
