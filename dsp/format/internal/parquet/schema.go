package parquet

import (
	"encoding/binary"
	"errors"
	"math"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"github.com/roscope/roscope/dsp/format/internal/dataframe"
	"github.com/roscope/roscope/dsp/format/internal/packed"
	"github.com/roscope/roscope/dsp/format/internal/source"
)

// A leaf is a column as the schema describes it.
type leaf struct {
	// name has those of any enclosing structs before it, with dots.
	name     string
	physical format.Type
	// size is that of one value, or 0 if each states its own.
	size int
	// present is the definition level of a value that is not null.
	present int
	// toNumber converts a stored value. It is nil for a column that is not read.
	toNumber func(stored []byte) float64
	// isText marks texts, which are read if they are clock times.
	isText bool
	kind   dataframe.Kind
	unit   string
}

// leavesOf flattens the schema, which lists a tree depth first. Lists and maps get no toNumber.
func leavesOf(schema []format.SchemaElement) (leaves []leaf, err error) {
	var descend func(parent leaf, isRepeated bool, depth int) error
	descend = func(l leaf, isRepeated bool, depth int) error {
		if len(schema) == 0 || depth > source.MaxNesting {
			return errors.New("the schema in its footer is incomplete or nested too deep")
		}
		e := schema[0]
		schema = schema[1:]
		if depth > 0 && !isRepeated {
			isRepeated = e.RepetitionType.V == format.Repeated
			if !isRepeated || l.name == "" {
				l.name = strings.TrimPrefix(l.name+"."+source.Text([]byte(e.Name[:min(len(e.Name), 256)])), ".")
			}
			if e.RepetitionType.V == format.Optional {
				l.present++
			}
		}
		if depth > 0 && e.NumChildren.V <= 0 {
			if !isRepeated {
				l.setType(e)
			}
			leaves = append(leaves, l)
			return source.CheckChannels(len(leaves))
		}
		for range e.NumChildren.V {
			if err := descend(l, isRepeated, depth+1); err != nil {
				return err
			}
		}
		return nil
	}
	err = descend(leaf{}, false, 0)
	return leaves, err
}

// setType follows Parquet's LogicalTypes.md. Older writers state only a converted type.
func (l *leaf) setType(e format.SchemaElement) {
	l.physical = e.Type.V
	l.size = map[format.Type]int{
		format.Boolean: 1, format.Int32: 4, format.Int64: 8, format.Int96: 12, format.Float: 4, format.Double: 8,
		format.FixedLenByteArray: max(1, int(e.TypeLength.V)),
	}[l.physical]
	isUnsigned, isDecimal, decimals := false, false, e.Scale.V
	if e.ConvertedType.Valid {
		switch e.ConvertedType.V {
		case deprecated.Uint32, deprecated.Uint64:
			isUnsigned = true
		case deprecated.Decimal:
			isDecimal = true
		case deprecated.TimestampMillis:
			l.kind, l.unit = dataframe.Clock, "ms"
		case deprecated.TimestampMicros:
			l.kind, l.unit = dataframe.Clock, "us"
		case deprecated.TimeMillis:
			l.kind, l.unit = dataframe.Duration, "ms"
		case deprecated.TimeMicros:
			l.kind, l.unit = dataframe.Duration, "us"
		case deprecated.Date:
			return
		}
	}
	switch t := e.LogicalType.Value.(type) {
	case *format.IntType:
		isUnsigned = !t.IsSigned
	case *format.DecimalType:
		isDecimal, decimals = true, t.Scale
	case *format.TimestampType:
		l.kind, l.unit = dataframe.Clock, unitOf(t.Unit)
	case *format.TimeType:
		l.kind, l.unit = dataframe.Duration, unitOf(t.Unit)
	case *format.DateType, *format.NullType:
		return
	case *format.Float16Type:
		if l.size == 2 {
			l.toNumber = func(stored []byte) float64 { return packed.Float16(binary.LittleEndian.Uint16(stored)) }
		}
		return
	}
	l.setConversion(isUnsigned, isDecimal)
	if whole := l.toNumber; isDecimal && whole != nil {
		divisor := math.Pow10(int(decimals))
		l.toNumber = func(stored []byte) float64 { return whole(stored) / divisor }
	}
}

func (l *leaf) setConversion(isUnsigned, isDecimal bool) {
	types := map[format.Type]packed.Type{
		format.Boolean: packed.Uint8, format.Int32: packed.Int32, format.Int64: packed.Int64,
		format.Float: packed.Float32, format.Double: packed.Float64,
	}
	if isUnsigned {
		types[format.Int32], types[format.Int64] = packed.Uint32, packed.Uint64
	}
	switch number := types[l.physical]; {
	case number != 0:
		l.toNumber = func(stored []byte) float64 { return number.Decode(stored, binary.LittleEndian) }
	case l.physical == format.Int96:
		l.toNumber, l.kind, l.unit = julianMicroseconds, dataframe.Clock, "us"
	case isDecimal:
		l.toNumber = bigEndianInteger
	case l.physical == format.ByteArray:
		l.toNumber, l.isText, l.kind, l.unit = isoMicroseconds, true, dataframe.Clock, "us"
	}
}

func unitOf(unit format.TimeUnit) string {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return "ms"
	case *format.MicroSeconds:
		return "us"
	}
	return "ns"
}

// julianMicroseconds converts the nanoseconds of a day and its Julian number, as Spark and Impala store a time.
func julianMicroseconds(stored []byte) float64 {
	const firstDayOf1970, microsecondsPerDay = 2440588, 86400e6
	days := float64(int32(binary.LittleEndian.Uint32(stored[8:]))) - firstDayOf1970
	return days*microsecondsPerDay + float64(int64(binary.LittleEndian.Uint64(stored)))/1000
}

// bigEndianInteger converts a two's complement of any length.
func bigEndianInteger(stored []byte) (x float64) {
	for i, b := range stored {
		if i == 0 {
			x = float64(int8(b))
		} else {
			x = 256*x + float64(b)
		}
	}
	return x
}

// isoMicroseconds converts a time such as 2024-03-01 12:00:00.004, or gives NaN. Without a zone it is taken as UTC.
func isoMicroseconds(stored []byte) float64 {
	text := strings.Replace(string(stored[:min(len(stored), 40)]), " ", "T", 1)
	for _, layout := range []string{"2006-01-02T15:04:05", time.RFC3339} {
		if t, err := time.Parse(layout, text); err == nil {
			return float64(t.UnixMicro())
		}
	}
	return math.NaN()
}
