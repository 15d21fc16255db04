package formula

import (
	"strconv"
	"unicode/utf8"
)

// A node is a number, a channel, or an operator or function with its operands. The grammar is
//
//	sum     = product { ("+" | "-") product }
//	product = signed { ("*" | "/") signed }
//	signed  = ("+" | "-") signed | operand [ "^" signed ]
//	operand = number | name | function "(" sum { "," sum } ")" | "(" sum ")"
type node struct {
	// span covers the operands too.
	span
	// head is the number, the name or the operator.
	head     token
	number   float64
	function *Function
	operands []*node
}

type parser struct {
	text   string
	tokens []token // those not yet taken
	depth  int
}

// parse returns the tree of a formula. It finds all mistakes that do not depend on the channels.
func parse(text string) (*node, error) {
	if n := utf8.RuneCountInString(text); n > MaxLength {
		return nil, mistake(text, span{len(text), len(text)}, "the formula has %d characters, and may have %d", n, MaxLength)
	}
	p := &parser{text: text, tokens: scan(text)}
	if p.next().kind == end {
		return nil, mistake(text, p.next().span, "the formula is empty")
	}
	tree, err := p.sum()
	if err == nil && p.next().kind != end {
		return nil, p.unexpected()
	}
	return tree, err
}

func (p *parser) next() token { return p.tokens[0] }

func (p *parser) take() token {
	t := p.next()
	if t.kind != end {
		p.tokens = p.tokens[1:]
	}
	return t
}

func (p *parser) sum() (*node, error) { return p.chain("+", "-", p.product) }

func (p *parser) product() (*node, error) { return p.chain("*", "/", p.signed) }

// chain parses operands that either of two operators joins, from left to right.
func (p *parser) chain(one, other string, operand func() (*node, error)) (*node, error) {
	left, err := operand()
	for err == nil && (p.next().is(one) || p.next().is(other)) {
		left, err = p.join(left, operand)
	}
	return left, err
}

// join takes an operator and its right operand.
func (p *parser) join(left *node, operand func() (*node, error)) (*node, error) {
	operator := p.take()
	right, err := operand()
	if err != nil {
		return nil, err
	}
	return &node{span: span{left.from, right.to}, head: operator, operands: []*node{left, right}}, nil
}

func (p *parser) signed() (*node, error) {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > maxDepth {
		return nil, mistake(p.text, p.next().span, "the formula is nested more than %d deep", maxDepth)
	}
	if p.next().is("+") || p.next().is("-") {
		sign := p.take()
		operand, err := p.signed()
		if err != nil {
			return nil, err
		}
		return &node{span: span{sign.from, operand.to}, head: sign, operands: []*node{operand}}, nil
	}
	base, err := p.operand()
	if err == nil && p.next().is("^") {
		return p.join(base, p.signed)
	}
	return base, err
}

func (p *parser) operand() (*node, error) {
	t := p.take()
	switch {
	case t.kind == numeral:
		number, err := strconv.ParseFloat(t.text, 64)
		if err != nil || !hasValue(number) {
			return nil, mistake(p.text, t.span, "this number is too large")
		}
		return &node{span: t.span, head: t, number: number}, nil
	case t.kind == word && p.next().is("("):
		return p.call(t)
	case t.kind == bracketed && t.text == "":
		return nil, mistake(p.text, t.span, "these brackets hold no name")
	case t.kind == word || t.kind == bracketed:
		return &node{span: t.span, head: t}, nil
	case t.kind == unclosed:
		return nil, mistake(p.text, t.span, "this [ is never closed")
	case t.is("("):
		inner, err := p.sum()
		if err != nil {
			return nil, err
		}
		inner.from = t.from
		inner.to, err = p.closing(t)
		return inner, err
	case t.is(`"`) || t.is("'"):
		return nil, mistake(p.text, t.span, "a name goes in brackets, not in quotes, as in [Right atrium]")
	}
	return nil, mistake(p.text, t.span, "a channel, a number or a function is missing here")
}

func (p *parser) call(name token) (*node, error) {
	n := &node{head: name, function: findFunction(name.text)}
	if n.function == nil {
		return nil, mistake(p.text, name.span, "there is no function %q; there are %s", name.text, functionNames())
	}
	opening := p.take()
	for more := !p.next().is(")"); more; {
		if blank := p.next().is(",") || p.next().is(")"); blank && len(n.operands) < len(n.function.Parameters) {
			return nil, p.lacking(n, p.next().span)
		}
		operand, err := p.sum()
		if err != nil {
			return nil, err
		}
		n.operands = append(n.operands, operand)
		if more = p.next().is(","); more {
			p.take()
		}
	}
	to, err := p.closing(opening)
	if err != nil {
		return nil, err
	}
	n.span = span{name.from, to}
	switch f := n.function; {
	case len(n.operands) > len(f.Parameters):
		return nil, mistake(p.text, span{n.operands[len(f.Parameters)].from, to - 1}, "this is too much for %s", f.Usage())
	case len(n.operands) < f.Required():
		return nil, p.lacking(n, span{to - 1, to})
	}
	return n, nil
}

// lacking returns the mistake of a call without its next operand.
func (p *parser) lacking(call *node, at span) error {
	return mistake(p.text, at, "the %s of %s is missing here", call.function.Parameters[len(call.operands)], call.function.Usage())
}

// closing takes the parenthesis that closes another, and returns where it ends.
func (p *parser) closing(opening token) (to int, err error) {
	switch {
	case p.next().is(")"):
		return p.take().to, nil
	case p.next().kind == end:
		return 0, mistake(p.text, opening.span, "this ( is never closed")
	}
	return 0, p.unexpected()
}

// unexpected returns the mistake of a token that stands where an operator should.
func (p *parser) unexpected() error {
	switch t := p.next(); {
	case t.is(")") || t.is("]"):
		return mistake(p.text, t.span, "this %s closes nothing", t.text)
	case t.is(","):
		return mistake(p.text, t.span, "a comma only separates what a function takes; a number has a point, as in 0.5")
	case t.kind == symbol && !t.is("("):
		return mistake(p.text, t.span, "%q is none of the operators + - * / ^; a name with such signs goes in brackets", t.text)
	default:
		return mistake(p.text, t.span, "an operator is missing before this; "+
			"a name with spaces goes in brackets, as in [Right atrium]")
	}
}
