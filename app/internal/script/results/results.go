// Package results makes a method of a table of finished results, such as another program or
// analyze has written: a row for each time, with a state or a pulse rate. Nothing in it is run.
// docs/scripts.md describes the columns.
package results

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/script/answer"
	"github.com/roscope/roscope/app/internal/script/wire"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/afford"
)

// version is one content of a file, with its method.
type version struct {
	checksum [sha256.Size]byte
	method   *method.Method
}

// latest has by path the version that Load has last returned.
var latest = struct {
	sync.Mutex
	of map[string]version
}{of: map[string]version{}}

// Load returns the method of the file at an absolute path, which keeps the rows that were read.
// While the file's content is the same, so is the pointer. The errors do not name the file.
func Load(path string) (*method.Method, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	checksum := sha256.Sum256(data)
	latest.Lock()
	defer latest.Unlock()
	if known := latest.of[path]; known.checksum == checksum {
		return known.method, nil
	}
	s, err := parse(data)
	if err != nil {
		return nil, err
	}
	m, err := s.method(path)
	if err == nil {
		latest.of[path] = version{checksum: checksum, method: m}
	}
	return m, err
}

func readFile(path string) ([]byte, error) {
	// A cell of two bytes costs a slice and a number.
	const bytesPerFileByte = 30
	info, err := os.Stat(path)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	if !info.Mode().IsRegular() {
		return nil, errors.New("it is no ordinary file")
	}
	if err := afford.Bytes(bytesPerFileByte * float64(info.Size())); err != nil {
		return nil, err
	}
	data, err := os.ReadFile(path)
	return data, errors.Unwrap(err)
}

func (s *sheet) method(path string) (*method.Method, error) {
	name := filepath.Base(path)
	// The PPG is not read, but shown beside the results.
	shown := wire.Need{Roles: wire.List[string]{string(method.PPG)}, Optional: true}
	declared := &wire.Declaration{Summary: "Finished results, read from a table.", Needs: wire.List[wire.Need]{shown}}
	m, err := answer.Method(path, declared)
	if err != nil {
		return nil, err
	}
	m.Params = nil
	if s.cases == nil {
		m.OneCaseOnly = fmt.Errorf("%s has no column case, so its rows are those of one case, and there are several; "+
			"add that column with each case's file name, as 'analyze --each' does", name)
	}
	m.Start = func(in method.Input) method.Runner {
		var (
			last       *method.Result
			lastEvents []signal.Event
		)
		return func(_ context.Context, _ param.Values, events []signal.Event) (*method.Result, error) {
			if last != nil && slices.Equal(events, lastEvents) {
				return last, nil
			}
			result, err := s.result(m, in, events)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
			last, lastEvents = result, events
			return result, nil
		}
	}
	return m, nil
}
