package format

import (
	"github.com/roscope/roscope/dsp/format/internal/edf"
	"github.com/roscope/roscope/dsp/format/internal/wfdb"
)

// standardReaders lists the open exchange formats for physiological signals.
// They are tried first, because a WFDB signal file may also be a MATLAB file.
func standardReaders() []reader {
	return []reader{repeatable(plain(edf.Detect, edf.Read)), repeatable(plain(wfdb.Detect, wfdb.Read))}
}
