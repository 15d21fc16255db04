package zoll

import (
	"bytes"
	"encoding/json"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

// A record holds a few seconds, and the decoder takes many times its size in memory.
const maxRecordBytes = 4 << 20

// A boundedInput fails once its decoder is too far into one value.
type boundedInput struct {
	data    *bytes.Reader
	decoder *json.Decoder
}

func newDecoder(data []byte) *json.Decoder {
	in := &boundedInput{data: bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff")))}
	in.decoder = json.NewDecoder(in)
	return in.decoder
}

func (in *boundedInput) Read(p []byte) (int, error) {
	if in.data.Size()-int64(in.data.Len())-in.decoder.InputOffset() > maxRecordBytes {
		return 0, source.TooLarge("a record is longer than %d MiB, which is the limit", maxRecordBytes>>20)
	}
	return in.data.Read(p[:min(len(p), maxRecordBytes/16)])
}
