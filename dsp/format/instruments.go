package format

import (
	"github.com/roscope/roscope/dsp/format/internal/acq"
	"github.com/roscope/roscope/dsp/format/internal/lifepak"
	"github.com/roscope/roscope/dsp/format/internal/matlab"
	"github.com/roscope/roscope/dsp/format/internal/tdms"
	"github.com/roscope/roscope/dsp/format/internal/vital"
	"github.com/roscope/roscope/dsp/format/internal/zoll"
)

// instrumentReaders lists the formats of devices and of acquisition software.
// Those without a signature come last.
func instrumentReaders() []reader {
	return []reader{
		repeatable(plain(vital.Detect, vital.Read)),
		plain(tdms.Detect, tdms.Read),
		repeatable(plain(zoll.Detect, zoll.Read)),
		repeatable(plain(lifepak.Detect, lifepak.Read)),
		plain(matlab.Detect, matlab.Read),
		plain(acq.Detect, acq.Read),
	}
}
