package cell

import "bytes"

// Separators with a special meaning.
const (
	// Spaces separates cells by any run of spaces and tabs.
	Spaces = ' '
	// WholeLine makes each line one cell.
	WholeLine = '\n'
)

// Scanner splits text into rows of cells. A row ends with LF, CR LF or CR. A
// cell in double quotes may hold separators, line ends and doubled quotes; a
// quote that is not properly closed is an ordinary character. Spaces around a
// cell are dropped.
//
// It stands in for encoding/csv, which knows neither CR nor runs of spaces,
// drops blank lines and allocates for each row. A copy of a Scanner made by
// Fork reads on from the same place.
type Scanner struct {
	// Cells is the current row. It is valid until the next call of Next.
	Cells [][]byte
	// Row is the number of the current row, from 1, blank ones included.
	Row int
	// Unended is set if the text stops within the current row.
	Unended bool
	// IgnoreQuotes makes every quote an ordinary character.
	IgnoreQuotes bool

	text      []byte
	at        int
	separator byte
	endsCell  [256]bool
}

// NewScanner returns a Scanner before the first row of text.
func NewScanner(text []byte, separator byte) *Scanner {
	s := &Scanner{text: text, separator: separator}
	s.endsCell['\n'], s.endsCell['\r'], s.endsCell[separator] = true, true, true
	if separator == Spaces {
		s.endsCell['\t'] = true
	}
	return s
}

// Fork returns an independent Scanner at the same place.
func (s *Scanner) Fork() *Scanner {
	fork := *s
	fork.Cells = nil
	return &fork
}

// Offset returns how many bytes have been read.
func (s *Scanner) Offset() int { return s.at }

// Fraction returns how much of the text has been read, from 0 to 1.
func (s *Scanner) Fraction() float64 { return float64(s.at) / float64(max(1, len(s.text))) }

// Next moves to the next row and reports whether there is one. A blank line
// is a row of one empty cell.
func (s *Scanner) Next() bool {
	text, at := s.text, s.at
	if at >= len(text) {
		return false
	}
	cells := s.Cells[:0]
	for {
		at = s.skipPadding(at)
		content, end, ok := s.quoted(at)
		if !ok {
			for end = at; end < len(text) && !s.endsCell[text[end]]; {
				end++
			}
			content = text[at:end]
			for len(content) > 0 && s.isPadding(content[len(content)-1]) {
				content = content[:len(content)-1]
			}
		}
		cells, at = append(cells, content), end
		if s.separator == Spaces {
			at = s.skipPadding(at)
		}
		if at == len(text) || text[at] == '\n' || text[at] == '\r' {
			break
		}
		if s.separator != Spaces {
			at++
		}
	}
	s.Cells, s.Unended, s.at = cells, at == len(text), afterLineEnd(text, at)
	s.Row++
	return true
}

func (s *Scanner) isPadding(b byte) bool { return b == ' ' || (b == '\t' && s.separator != '\t') }

func (s *Scanner) skipPadding(at int) int {
	for at < len(s.text) && s.isPadding(s.text[at]) {
		at++
	}
	return at
}

// quoted reads the cell in quotes at the given place, if there is one.
func (s *Scanner) quoted(at int) (content []byte, end int, ok bool) {
	if at == len(s.text) || s.text[at] != '"' || s.IgnoreQuotes {
		return nil, 0, false
	}
	return s.unquote(at)
}

func (s *Scanner) unquote(at int) (content []byte, end int, ok bool) {
	text, doubled := s.text, false
	for end = at + 1; ; end++ {
		i := bytes.IndexByte(text[end:], '"')
		if i < 0 {
			return nil, 0, false
		}
		if end += i + 1; end == len(text) || text[end] != '"' {
			break
		}
		doubled = true
	}
	content = text[at+1 : end-1]
	if s.separator != Spaces {
		end = s.skipPadding(end)
	}
	if end < len(text) && !s.endsCell[text[end]] {
		return nil, 0, false
	}
	if doubled {
		content = bytes.ReplaceAll(content, []byte(`""`), []byte(`"`))
	}
	return content, end, true
}

// afterLineEnd also takes CR CR LF, which text mode on Windows makes of CR LF,
// as one line end.
func afterLineEnd(text []byte, at int) int {
	for i := at; i < min(len(text), at+3); i++ {
		if text[i] == '\n' {
			return i + 1
		}
		if text[i] != '\r' {
			break
		}
	}
	return min(len(text), at+1)
}

// Strings returns a copy of the current row.
func (s *Scanner) Strings() []string {
	row := make([]string, len(s.Cells))
	for i, c := range s.Cells {
		row[i] = string(c)
	}
	return row
}

// Blank reports whether every cell of the current row is empty.
func (s *Scanner) Blank() bool {
	for _, c := range s.Cells {
		if len(c) > 0 {
			return false
		}
	}
	return true
}

// StepDue reports whether a reader of rows of a width should now report its progress.
func (s *Scanner) StepDue(columns int) bool {
	const narrowColumns, wideRows, narrowRows = 64, 64, 4096
	return s.Row%wideRows == 0 && (columns > narrowColumns || s.Row%narrowRows == 0)
}
