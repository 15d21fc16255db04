package parquet

import (
	"errors"
	"fmt"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

// decodeThrift decodes the structure with which data begins, and returns its length.
// The library believes any size and nesting, so the structure is first walked.
func decodeThrift[T format.FileMetaData | format.PageHeader](data []byte, into *T) (int, error) {
	protocol := &thrift.CompactProtocol{}
	w := thriftWalker{Reader: protocol.NewReaderFromBytes(data)}
	if err := w.skip(thrift.STRUCT, 0); err != nil {
		return 0, err
	}
	const bytesPerElement = 512 // of the largest that the library decodes
	if w.elements > 1000 {
		if err := source.Afford(float64(w.elements) * bytesPerElement); err != nil {
			return 0, err
		}
	}
	return w.BytesRead(), thrift.Unmarshal(protocol, data[:w.BytesRead()], into)
}

type thriftWalker struct {
	thrift.Reader
	// elements counts those in all lists.
	elements int
}

// skip reads over one value.
func (w *thriftWalker) skip(t thrift.Type, depth int) (err error) {
	if depth > source.MaxNesting {
		return source.ErrTooDeep
	}
	switch t {
	case thrift.TRUE, thrift.FALSE, thrift.I8:
		_, err = w.ReadInt8()
	case thrift.I16, thrift.I32, thrift.I64:
		_, err = w.ReadInt64()
	case thrift.DOUBLE:
		_, err = w.ReadFloat64()
	case thrift.BINARY:
		_, err = w.ReadBytes()
	case thrift.LIST:
		err = w.skipList(depth)
	case thrift.STRUCT:
		err = w.skipFields(depth)
	default:
		err = fmt.Errorf("it has a value of the type %d", t)
	}
	return err
}

func (w *thriftWalker) skipList(depth int) error {
	const mostElements = 4_000_000
	list, err := w.ReadList()
	if w.elements += int(list.Size); w.elements > mostElements {
		return errors.New("it states more than 4 million items")
	}
	for i := int32(0); i < list.Size && err == nil; i++ {
		err = w.skip(list.Type, depth+1)
	}
	return err
}

func (w *thriftWalker) skipFields(depth int) error {
	for {
		field, err := w.ReadField()
		if err != nil || field.Type == thrift.STOP {
			return err
		}
		if field.Type == thrift.TRUE || field.Type == thrift.FALSE { // the type is the value
			continue
		}
		if err := w.skip(field.Type, depth+1); err != nil {
			return err
		}
	}
}
