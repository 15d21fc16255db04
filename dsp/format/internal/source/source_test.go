package source

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestALongStreamIsCountedAndReadAgain(t *testing.T) {
	content := bytes.Repeat([]byte("0123456"), keptBytes/7+1000)
	opened, allowance := 0, Allowance{Limit: len(content)}
	open := func() (io.Reader, error) {
		opened++
		return io.MultiReader(bytes.NewReader(content), iotest.ErrReader(io.ErrUnexpectedEOF)), nil
	}
	data, err := allowance.Unpack(t.Context(), open)
	if !bytes.Equal(data, content) || !errors.Is(err, io.ErrUnexpectedEOF) || opened != 2 {
		t.Errorf("%d of %d bytes in %d passes, with the error %v", len(data), len(content), opened, err)
	}
	if _, err := allowance.Unpack(t.Context(), open); !errors.Is(err, ErrTooLarge) {
		t.Errorf("with the allowance spent, the error is %v", err)
	}
}

// FuzzCheckXML compares the count with encoding/xml's, for text that it accepts.
func FuzzCheckXML(f *testing.F) {
	f.Add(`<?xml version="1.0"?><a b="/>"><!-- <c> --><d/><![CDATA[<e>]]></a>`)
	f.Add(strings.Repeat("<a>", MaxNesting) + strings.Repeat("</a>", MaxNesting))
	f.Add(strings.Repeat("<a></a>", 2*MaxNesting))
	f.Fuzz(func(t *testing.T, text string) {
		got, refusal := CheckXML([]byte(text))
		elements, depth, deepest := 0, 0, 0
		for decoder := xml.NewDecoder(strings.NewReader(text)); ; {
			token, err := decoder.Token()
			switch token.(type) {
			case xml.StartElement:
				elements, depth, deepest = elements+1, depth+1, max(deepest, depth+1)
			case xml.EndElement:
				depth--
			case xml.Directive: // may hold tags of its own, which are counted to be safe
				return
			}
			if errors.Is(err, io.EOF) && deepest <= MaxNesting && (refusal != nil || got != elements) {
				t.Fatalf("%d elements and the error %v, want %d", got, refusal, elements)
			}
			if err != nil {
				return
			}
		}
	})
}
