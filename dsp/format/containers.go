package format

import (
	"github.com/roscope/roscope/dsp/format/internal/hdf5signals"
	"github.com/roscope/roscope/dsp/format/internal/numpy"
	"github.com/roscope/roscope/dsp/format/internal/parquet"
	"github.com/roscope/roscope/dsp/format/internal/unread"
	"github.com/roscope/roscope/dsp/format/internal/wav"
)

// containerReaders lists the binary formats that are made for any data, and last
// the formats that are only named. They come after MATLAB, whose version 7.3 is HDF5 too.
func containerReaders() []reader {
	return []reader{
		plain(hdf5signals.Detect, hdf5signals.Read),
		plain(numpy.Detect, numpy.Read),
		plain(parquet.Detect, parquet.Read),
		plain(wav.Detect, wav.Read),
		plain(unread.Detect, unread.Refuse),
	}
}
