package parquet

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"

	"github.com/roscope/roscope/dsp/format/internal/packed"
)

// A decompressor unpacks pages, and never takes more memory than a page states.
type decompressor struct {
	// zstd is made on first use. It starts no goroutine.
	zstd *zstd.Decoder
}

// decompress returns the size bytes that data holds.
func (d *decompressor) decompress(codec format.CompressionCodec, data []byte, size int) ([]byte, error) {
	if codec == format.Uncompressed {
		return data, nil
	}
	out := make([]byte, size)
	n, err := d.into(out, codec, data)
	switch {
	case errors.Is(err, errors.ErrUnsupported):
		return nil, fmt.Errorf("it is compressed with %v, which roscope does not read; write it again with Snappy", codec)
	case err != nil:
		return nil, fmt.Errorf("%v: %w", codec, err)
	case n != size:
		return nil, fmt.Errorf("it unpacks to %d bytes instead of %d", n, size)
	}
	return out, nil
}

// into fills out, and returns the unpacked size.
func (d *decompressor) into(out []byte, codec format.CompressionCodec, data []byte) (n int, err error) {
	switch codec {
	case format.Snappy:
		if n, err = snappy.DecodedLen(data); err == nil && n == len(out) {
			_, err = snappy.Decode(out, data)
		}
		return n, err
	case format.Gzip:
		r, err := gzip.NewReader(bytes.NewReader(data))
		if err != nil {
			return 0, err
		}
		if n, err = io.ReadFull(r, out); err != nil {
			return n, err
		}
		more, err := io.Copy(io.Discard, io.LimitReader(r, 1)) // the checksum is tested at the end
		return n + int(more), err
	case format.Brotli:
		return io.ReadFull(brotli.NewReader(bytes.NewReader(data)), out)
	case format.Zstd:
		if d.zstd == nil {
			if d.zstd, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true)); err != nil {
				return 0, err
			}
		}
		unpacked, err := d.zstd.DecodeAll(data, out[:0])
		copy(out, unpacked)
		return len(unpacked), err
	case format.Lz4:
		if n, ok := hadoopLZ4(out, data); ok {
			return n, nil
		}
		return lz4.UncompressBlock(data, out)
	case format.Lz4Raw:
		return lz4.UncompressBlock(data, out)
	}
	return 0, errors.ErrUnsupported
}

// hadoopLZ4 unpacks blocks that each follow their unpacked and their stored size. Not all writers add those.
func hadoopLZ4(out, data []byte) (done int, ok bool) {
	for blocks := (packed.Cursor{Rest: data, Order: binary.BigEndian}); len(blocks.Rest) > 0; {
		size, block := int(blocks.Uint32()), blocks.Bytes(uint64(blocks.Uint32()))
		n, err := lz4.UncompressBlock(block, out[done:])
		if blocks.Short || err != nil || n != size {
			return 0, false
		}
		done += n
	}
	return done, true
}
