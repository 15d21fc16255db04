package parquet

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"slices"

	"github.com/parquet-go/parquet-go/format"

	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

// errNoTimes is the error for a column of texts that are not clock times.
var errNoTimes = errors.New("its texts are no clock times")

// A pageReader reads the columns of one file. Each row group has a chunk of
// each column, which is a run of pages: perhaps a dictionary, and then values.
type pageReader struct {
	data      []byte
	allowance source.Allowance
	// step reports how many of the current column's rows are read.
	step func(rows int) error
	decompressor
}

// readColumn returns a value for each row. With an error, some or all are NaN.
func (r *pageReader) readColumn(groups []format.RowGroup, index int, l leaf, rows int) (numbers []float64, damage error) {
	numbers = slices.Repeat([]float64{math.NaN()}, rows)
	done := 0
	for _, group := range groups {
		err := r.readChunk(numbers[done:][:group.NumRows], group.Columns[index], l, done)
		if l.isText && err != nil && !errors.Is(err, source.ErrTooLarge) {
			err = errNoTimes
		}
		done += int(group.NumRows)
		if stop := r.step(done); stop != nil || errors.Is(err, source.ErrTooLarge) || errors.Is(err, errNoTimes) {
			return nil, cmp.Or(stop, err)
		}
		damage = cmp.Or(damage, err)
	}
	return numbers, damage
}

// readChunk fills dst. rowsBefore counts the rows of the earlier groups.
func (r *pageReader) readChunk(dst []float64, chunk format.ColumnChunk, l leaf, rowsBefore int) error {
	if chunk.FilePath != "" {
		return fmt.Errorf("its values are in another file, %q", chunk.FilePath)
	}
	about := chunk.MetaData
	at := about.DataPageOffset
	if about.DictionaryPageOffset > 0 && about.DictionaryPageOffset < at {
		at = about.DictionaryPageOffset
	}
	c := chunkReader{pageReader: r, leaf: l, codec: about.Codec}
	for done := 0; done < len(dst); {
		if at < 0 || at >= int64(len(r.data)) {
			return fmt.Errorf("a page should be at byte %d, outside the file", at)
		}
		pageBytes, rows, err := c.readPage(dst[done:], r.data[at:])
		if err != nil {
			return fmt.Errorf("the page at byte %d cannot be read: %w", at, err)
		}
		at += int64(pageBytes)
		done += rows
		if err := r.step(rowsBefore + done); err != nil {
			return err
		}
	}
	return nil
}

type chunkReader struct {
	*pageReader
	leaf
	codec      format.CompressionCodec
	dictionary []float64
}

// readPage reads the page with which data begins, and returns its size and how much of dst it filled.
func (c *chunkReader) readPage(dst []float64, data []byte) (pageBytes, rows int, err error) {
	var header format.PageHeader
	headerBytes, err := decodeThrift(data, &header)
	if err != nil {
		return 0, 0, err
	}
	stored, unpacked := int(header.CompressedPageSize), int(header.UncompressedPageSize)
	if stored < 0 || unpacked < 0 || stored > len(data)-headerBytes {
		return 0, 0, fmt.Errorf("it states %d bytes, and %d once unpacked", stored, unpacked)
	}
	// Paying for every page also ends a file whose chunks all name the same pages.
	cost := headerBytes + max(stored, unpacked)
	if err := cmp.Or(c.allowance.Check(uint64(cost)), source.Afford(float64(unpacked))); err != nil {
		return 0, 0, err
	}
	c.allowance.Spent += cost
	body := data[headerBytes:][:stored]
	if header.CRC != 0 && uint32(header.CRC) != crc32.ChecksumIEEE(body) {
		return 0, 0, errors.New("its checksum is wrong")
	}
	switch header.Type {
	case format.DictionaryPage:
		err = c.readDictionary(body, unpacked, int(header.DictionaryPageHeader.V.NumValues))
	case format.DataPage:
		rows = int(header.DataPageHeader.V.NumValues)
		err = c.readValues1(dst, body, unpacked, header.DataPageHeader.V)
	case format.DataPageV2:
		rows = int(header.DataPageHeaderV2.V.NumValues)
		err = c.readValues2(dst, body, unpacked, header.DataPageHeaderV2.V)
	}
	return headerBytes + stored, rows, err
}

func (c *chunkReader) readDictionary(body []byte, unpacked, count int) error {
	body, err := c.decompress(c.codec, body, unpacked)
	if err == nil {
		c.dictionary, err = c.decode(format.Plain, body, count)
	}
	return err
}

// readValues1 reads a page of version 1, which is compressed whole.
func (c *chunkReader) readValues1(dst []float64, body []byte, unpacked int, header format.DataPageHeader) error {
	body, err := c.decompress(c.codec, body, unpacked)
	if err != nil {
		return err
	}
	parts := packed.Cursor{Rest: body, Order: binary.LittleEndian}
	var levels []byte
	if c.present > 0 {
		if header.DefinitionLevelEncoding != format.RLE {
			return fmt.Errorf("it marks its nulls in the encoding %v, which roscope does not read", header.DefinitionLevelEncoding)
		}
		levels = parts.Bytes(uint64(parts.Uint32()))
	}
	return c.place(dst, int(header.NumValues), levels, header.Encoding, parts.Rest)
}

// readValues2 reads a page of version 2, whose levels are not compressed.
func (c *chunkReader) readValues2(dst []float64, body []byte, unpacked int, header format.DataPageHeaderV2) (err error) {
	parts := packed.Cursor{Rest: body}
	parts.Bytes(uint64(header.RepetitionLevelsByteLength))
	levels, values := parts.Bytes(uint64(header.DefinitionLevelsByteLength)), parts.Rest
	if len(values) > 0 && (!header.IsCompressed.Valid || header.IsCompressed.V) {
		if values, err = c.decompress(c.codec, values, max(0, unpacked-(len(body)-len(values)))); err != nil {
			return err
		}
	}
	return c.place(dst, int(header.NumValues), levels, header.Encoding, values)
}

// place puts a page's values in the first rows of dst, and leaves those rows that the levels mark as null.
func (c *chunkReader) place(dst []float64, rows int, levels []byte, encoding format.Encoding, values []byte) error {
	if rows < 0 || rows > len(dst) {
		return fmt.Errorf("it states %d rows, and its group has %d left", rows, len(dst))
	}
	isNull, count := make([]bool, rows), rows
	if c.present > 0 {
		err := decodeRuns(levels, bitsFor(c.present), rows, func(row int, level uint32) {
			if isNull[row] = int(level) != c.present; isNull[row] {
				count--
			}
		})
		if err != nil {
			return err
		}
	}
	numbers, err := c.decode(encoding, values, count)
	if err != nil {
		return err
	}
	for row := range rows {
		if !isNull[row] {
			dst[row], numbers = numbers[0], numbers[1:]
		}
	}
	return nil
}
