package format

import (
	"context"
	"encoding/binary"
	"errors"
	"math"

	"github.com/roscope/roscope/dsp/format/internal/lifepak"
	"github.com/roscope/roscope/dsp/format/internal/matlab"
	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/tdms"
	"github.com/roscope/roscope/dsp/format/internal/vital"
	"github.com/roscope/roscope/dsp/format/internal/zoll"
	"github.com/roscope/roscope/dsp/signal"
)

// instrumentReaders lists the formats of devices and of acquisition software.
// Those without a signature come last.
func instrumentReaders() []reader {
	return []reader{
		plain(vital.Detect, vital.Read),
		plain(tdms.Detect, tdms.Read),
		plain(zoll.Detect, zoll.Read),
		plain(lifepak.Detect, lifepak.Read),
		plain(matlab.Detect, matlab.Read),
		plain(isBiopac, refuseBiopac),
	}
}

// isBiopac reports whether f begins with a believable AcqKnowledge header.
func isBiopac(f *source.File) bool {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		header := packed.Cursor{Rest: f.Data, Order: order}
		header.Uint16()
		revision, length, channels := header.Uint32(), header.Uint32(), header.Uint16()
		header.Bytes(4)
		intervalMs := header.Number(packed.Float64)
		if revision >= 30 && revision < 300 && length >= 24 && length < 1<<20 &&
			channels >= 1 && channels <= 256 && math.Abs(math.Log10(intervalMs)) < 6 {
			return true
		}
	}
	return false
}

func refuseBiopac(context.Context, *source.File) (*signal.Recording, error) {
	return nil, errors.New("this is a BIOPAC AcqKnowledge file, which roscope does not read; " +
		"in AcqKnowledge, export it with File > Save As, as MATLAB (.mat), EDF or text")
}
