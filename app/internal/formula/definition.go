package formula

import (
	"errors"
	"slices"
	"strings"
)

// Definition is all that a user says of a derived channel.
type Definition struct {
	Name, Formula string
	// Unit is "" for the one that follows from the formula.
	Unit string
}

// ParseDefinition reads "NAME = FORMULA" or "NAME [UNIT] = FORMULA". The name may be in
// brackets. It finds all mistakes that do not depend on the channels; any error is an *Error,
// whose parts make up the whole text.
func ParseDefinition(text string) (d Definition, err error) {
	tokens := scan(text)
	at := slices.IndexFunc(tokens, func(t token) bool { return t.is("=") })
	if at < 0 {
		return d, mistake(text, span{}, "a name and = must come first, as in Gradient = Ao - CVP")
	}
	head, equals := tokens[:at], tokens[at]
	if last := len(head) - 1; last > 0 && head[last].kind == bracketed {
		d.Unit = head[last].text
		head = head[:last]
	}
	if len(head) == 1 {
		d.Name = head[0].text
	} else if len(head) > 1 {
		d.Name = text[head[0].from:head[len(head)-1].to]
	}
	if err := d.CheckLabel(); err != nil {
		return d, mistake(text, span{0, equals.from}, "%v", err)
	}
	d.Formula = strings.TrimSpace(text[equals.to:])
	var wrong *Error
	if _, err := parse(d.Formula); errors.As(err, &wrong) {
		wrong.Before = text[:equals.to+strings.Index(text[equals.to:], d.Formula)] + wrong.Before
		wrong.After += text[len(wrong.Before)+len(wrong.At)+len(wrong.After):]
		return d, wrong
	}
	return d, nil
}

// CheckLabel returns an error unless the name and the unit can be written in a definition.
func (d Definition) CheckLabel() error {
	switch {
	case d.Name == "":
		return errors.New("a derived channel must have a name")
	case !Writable(d.Name):
		return errors.New("the name must be on one line, and its brackets must pair up")
	case strings.Trim(d.Name, "0123456789") == "":
		return errors.New("the name must not be a number, which stands for the channel at that place")
	case d.Unit != "" && !Writable(d.Unit):
		return errors.New("the unit must be on one line, and its brackets must pair up")
	}
	return nil
}

// Head returns all of String that comes before the formula.
func (d Definition) Head() string {
	if d.Unit == "" {
		return Quote(d.Name) + " = "
	}
	return Quote(d.Name) + " [" + d.Unit + "] = "
}

// String returns the text that ParseDefinition reads.
func (d Definition) String() string { return d.Head() + d.Formula }
