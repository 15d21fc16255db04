package tomlfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// Scalar is a TOML number, string or boolean, as text.
type Scalar string

var bareScalar = regexp.MustCompile(`^(true|false|-?(0|[1-9]\d{0,17})(\.\d+)?)$`)

// MarshalTOML implements toml.Marshaler.
func (s Scalar) MarshalTOML() ([]byte, error) {
	if bareScalar.MatchString(string(s)) {
		return []byte(s), nil
	}
	return []byte(Text(s).Literal()), nil
}

// UnmarshalTOML implements toml.Unmarshaler.
func (s *Scalar) UnmarshalTOML(value any) error {
	switch value.(type) {
	case string, bool, int64, float64:
		*s = Scalar(fmt.Sprint(value))
		return nil
	}
	return errors.New("expected a line of the form name = value, with a number, a text, true or false")
}

// Text is any string. TOML has only UTF-8, so one that is not, such as an old
// file's name, is written as a list of bytes.
type Text string

// Literal returns the text as a TOML value: a quoted string, or a list of bytes.
func (t Text) Literal() string {
	if !utf8.ValidString(string(t)) {
		return strings.ReplaceAll(fmt.Sprintf("%d", []byte(t)), " ", ", ")
	}
	var quoted strings.Builder
	for _, r := range t {
		switch {
		case r == '"' || r == '\\':
			quoted.WriteString(`\` + string(r))
		case unicode.IsControl(r):
			fmt.Fprintf(&quoted, `\u%04X`, r)
		default:
			quoted.WriteRune(r)
		}
	}
	return `"` + quoted.String() + `"`
}

// MarshalTOML implements toml.Marshaler.
func (t Text) MarshalTOML() ([]byte, error) { return []byte(t.Literal()), nil }

// UnmarshalTOML implements toml.Unmarshaler.
func (t *Text) UnmarshalTOML(value any) error {
	errNoText := errors.New("expected a text in quotes")
	switch value := value.(type) {
	case string:
		*t = Text(value)
	case []any:
		bytes := make([]byte, len(value))
		for i, item := range value {
			n, whole := item.(int64)
			if !whole || n < 0 || n > math.MaxUint8 {
				return errNoText
			}
			bytes[i] = byte(n)
		}
		*t = Text(bytes)
	default:
		return errNoText
	}
	return nil
}

// LooseText is a Text that may also be typed without quotes: as a number, true, false, a date or a time.
type LooseText Text

// MarshalTOML implements toml.Marshaler. It always writes quotes, so that 007 and 1.50 stay as they are.
func (t LooseText) MarshalTOML() ([]byte, error) { return Text(t).MarshalTOML() }

// localLayouts holds how a date or time without a zone is written, by the name of the zone that the decoder gives it.
var localLayouts = map[string]string{
	"date-local":     time.DateOnly,
	"time-local":     "15:04:05.999999999",
	"datetime-local": "2006-01-02 15:04:05.999999999",
}

// UnmarshalTOML implements toml.Unmarshaler.
func (t *LooseText) UnmarshalTOML(value any) error {
	switch value := value.(type) {
	case bool, int64:
		*t = LooseText(fmt.Sprint(value))
	case float64:
		*t = LooseText(strconv.FormatFloat(value, 'f', -1, 64))
	case time.Time:
		*t = LooseText(value.Format(cmp.Or(localLayouts[value.Location().String()], time.RFC3339Nano)))
	default:
		return (*Text)(t).UnmarshalTOML(value)
	}
	return nil
}
