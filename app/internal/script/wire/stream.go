package wire

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/roscope/roscope/app/internal/memory"
)

const (
	// marker begins every message, so that messages can be told from what a program prints.
	marker         = "\x1eroscope "
	bytesPerNumber = 8
	mib            = 1 << 20
	maxLineBytes   = 32 * mib
	maxBlockBytes  = 2048 * mib
)

// MaxNumbers returns how many numbers the blocks of one message may hold: 2 GiB of
// them, or a quarter of the memory that the program may use.
func MaxNumbers() int64 { return min(maxBlockBytes, memory.Limit()/4) / bytesPerNumber }

// Write writes a message. Its arrays must not be in a message that is being written at the same time.
func Write(w io.Writer, m *Message) error {
	arrays := m.arrays()
	m.Blocks = nil
	for i, a := range arrays {
		a.block = i + 1
		m.Blocks = append(m.Blocks, int64(len(a.values)))
	}
	line, err := json.Marshal(m)
	if err != nil {
		return err
	}
	if _, err := w.Write(fmt.Appendf(nil, "%s%s\n", marker, line)); err != nil {
		return err
	}
	for _, a := range arrays {
		if _, err := w.Write(Bytes(a.values)); err != nil {
			return err
		}
	}
	return nil
}

// Reader reads messages. After an error it is of no further use.
type Reader struct {
	from       *bufio.Reader
	printed    io.Writer
	maxNumbers int64
}

// NewReader returns a reader that passes all that stands between messages on to printed.
func NewReader(from io.Reader, printed io.Writer) *Reader {
	return &Reader{from: bufio.NewReaderSize(from, 64<<10), printed: printed, maxNumbers: MaxNumbers()}
}

// Read returns the next message. It checks every size before it allocates. If the stream ends,
// the error is io.EOF between messages and io.ErrUnexpectedEOF within one.
func (r *Reader) Read() (*Message, error) {
	if err := r.skipToMessage(); err != nil {
		return nil, err
	}
	m, err := r.readMessage()
	if errors.Is(err, io.EOF) {
		return nil, io.ErrUnexpectedEOF
	}
	return m, err
}

func (r *Reader) readMessage() (*Message, error) {
	line, err := r.readLine()
	if err != nil {
		return nil, err
	}
	m := &Message{}
	if err := json.Unmarshal(line, m); err != nil {
		return nil, fmt.Errorf("a message cannot be read: %w", err)
	}
	owners, err := r.checkBlocks(m)
	if err != nil {
		return nil, err
	}
	for i, a := range owners {
		a.values = make([]float64, m.Blocks[i])
		if _, err := io.ReadFull(r.from, Bytes(a.values)); err != nil {
			return nil, err
		}
	}
	return m, nil
}

// skipToMessage reads up to the end of the next marker.
func (r *Reader) skipToMessage() error {
	for {
		if _, err := r.from.Peek(1); err != nil {
			return err
		}
		next, _ := r.from.Peek(r.from.Buffered())
		if next[0] == marker[0] {
			if next, _ = r.from.Peek(len(marker)); string(next) == marker {
				_, err := r.from.Discard(len(marker))
				return err
			}
		}
		n := 1
		for n < len(next) && next[n] != marker[0] {
			n++
		}
		_, _ = r.printed.Write(next[:n]) // a log that fails does not concern the messages
		_, _ = r.from.Discard(n)         // they are in the buffer
	}
}

func (r *Reader) readLine() ([]byte, error) {
	var line []byte
	for {
		part, err := r.from.ReadSlice('\n')
		if len(line)+len(part) > maxLineBytes {
			return nil, fmt.Errorf("the answer is too large: it has more than %d MiB of text", maxLineBytes/mib)
		}
		line = append(line, part...)
		if !errors.Is(err, bufio.ErrBufferFull) {
			return line, err
		}
	}
}

// checkBlocks returns the array that each block belongs to.
func (r *Reader) checkBlocks(m *Message) ([]*Array, error) {
	var total float64
	for _, length := range m.Blocks {
		if length < 0 {
			return nil, fmt.Errorf("a block has the length %d", length)
		}
		total += float64(length)
	}
	if total > float64(r.maxNumbers) {
		return nil, fmt.Errorf("the answer is too large: it has %.0f MiB of numbers, and the limit is %d MiB",
			total*bytesPerNumber/mib, r.maxNumbers*bytesPerNumber/mib)
	}
	owners := make([]*Array, len(m.Blocks))
	for _, a := range m.arrays() {
		switch {
		case a.block == 0:
		case a.block > len(owners):
			return nil, fmt.Errorf("an array is in block %d, and the message has %d blocks", a.block-1, len(owners))
		case owners[a.block-1] != nil:
			return nil, fmt.Errorf("two arrays are in block %d", a.block-1)
		default:
			owners[a.block-1] = a
		}
	}
	for i, a := range owners {
		if a == nil {
			return nil, fmt.Errorf("no array is in block %d", i)
		}
	}
	return owners, nil
}
