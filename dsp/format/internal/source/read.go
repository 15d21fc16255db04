package source

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"slices"

	"github.com/roscope/roscope/dsp/internal/kernel"
)

// CheckSize refuses a file that is too large to be read whole.
func CheckSize(info fs.FileInfo) error {
	if info.Size() > MaxFileBytes {
		return TooLarge("the file has %.1f GiB, and the limit is %d", float64(info.Size())/(1<<30), MaxFileBytes>>30)
	}
	return Afford(float64(info.Size()))
}

// ReadBeside reads another file of a recording.
func ReadBeside(dir fs.FS, name string) ([]byte, error) {
	info, err := fs.Stat(dir, name)
	if err == nil {
		err = CheckSize(info)
	}
	if err != nil {
		return nil, err
	}
	return fs.ReadFile(dir, name)
}

// An Allowance is what may still be unpacked from one file.
type Allowance struct{ Limit, Spent int }

// Check refuses so many more bytes if they would exceed the limit.
func (a *Allowance) Check(bytes uint64) error {
	if bytes > uint64(a.Limit-a.Spent) {
		return TooLarge("it is too large: the limit for a packed file of this size is %d MiB unpacked; store it without compression", a.Limit>>20)
	}
	return nil
}

// keptBytes is how much of a stream is held before its size is known.
const keptBytes = 64 << 20

// Unpack returns what the stream from open holds, or with an error what it holds
// before the damage. A long stream is first only counted, and then opened again,
// so that one past the limit is refused without taking the memory.
func (a *Allowance) Unpack(ctx context.Context, open func() (io.Reader, error)) ([]byte, error) {
	r, err := open()
	if err != nil {
		return nil, err
	}
	var chunks [][]byte
	var chunk []byte
	total := 0
	for err == nil {
		if total < keptBytes {
			chunk = make([]byte, min(max(total, 1<<10), 1<<20))
		}
		var n int
		if n, err = fill(r, chunk); total < keptBytes {
			chunks = append(chunks, chunk[:n])
		}
		total += n
		if stop := cmp.Or(ctx.Err(), a.Check(uint64(total))); stop != nil {
			a.Spent = a.Limit // the work is spent, or many such streams would take for ever
			return nil, stop
		}
	}
	if a.Spent += total; errors.Is(err, io.EOF) {
		err = nil
	}
	if stop := Afford(float64(total)); stop != nil {
		return nil, stop
	}
	if total <= keptBytes {
		return slices.Concat(chunks...), err
	}
	data, again := readAgain(ctx, open, total)
	return data, cmp.Or(again, err)
}

func readAgain(ctx context.Context, open func() (io.Reader, error), size int) ([]byte, error) {
	r, err := open()
	if err != nil {
		return nil, err
	}
	return ReadSized(ctx, r, size)
}

// ReadSized reads so many bytes, in steps between which it can be cancelled.
func ReadSized(ctx context.Context, r io.Reader, size int) ([]byte, error) {
	const bytesPerStep = 4 << 20
	data := kernel.Make[byte](size)
	for part := range slices.Chunk(data, bytesPerStep) {
		if _, err := io.ReadFull(r, part); err != nil || ctx.Err() != nil {
			return nil, cmp.Or(ctx.Err(), err)
		}
	}
	return data, ctx.Err()
}

// fill differs from io.ReadFull in that it tells the end of a stream from a cut in it.
func fill(r io.Reader, chunk []byte) (n int, err error) {
	for n < len(chunk) && err == nil {
		var more int
		more, err = r.Read(chunk[n:])
		n += more
	}
	return n, err
}
