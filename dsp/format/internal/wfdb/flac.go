package wfdb

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/mewkiz/flac"
)

// decodeFLAC returns the digital samples of each signal, one to a FLAC channel.
// A stream that breaks off gives those before the break.
func (r *reader) decodeFLAC(data []byte, specs []signalSpec) ([][]int32, error) {
	const streamInfo = 0 // the first block; the library would trust the sizes in any other
	if !bytes.HasPrefix(data, []byte("fLaC")) || len(data) < 5 || data[4]&0x7f != streamInfo {
		return nil, errors.New("it is not the FLAC stream that the header announces")
	}
	stream, err := flac.New(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("its FLAC header is damaged: %w", err)
	}
	digital := make([][]int32, len(specs))
	for {
		block, err := nextBlock(stream, len(specs))
		if err != nil {
			if len(digital[0]) == 0 {
				return nil, fmt.Errorf("its first FLAC block is damaged: %w", err)
			}
			if !errors.Is(err, io.EOF) {
				r.warnings.Add("%s is read up to sample %d, where it is damaged: %v", specs[0].file, len(digital[0]), err)
			}
			break
		}
		for i := range digital {
			digital[i] = append(digital[i], block[i]...)
		}
		if err := errors.Join(r.admit(len(specs)*len(digital[0])), r.ctx.Err()); err != nil {
			return nil, err
		}
	}
	for i := range digital { // for FLAC, the offset counts samples
		digital[i] = digital[i][min(specs[0].byteOffset, len(digital[i])):]
	}
	return digital, nil
}

func nextBlock(stream *flac.Stream, channels int) (block [][]int32, err error) {
	defer func() { // the library indexes by what a damaged block says
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	frame, err := stream.ParseNext()
	if err != nil {
		return nil, err
	}
	if len(frame.Subframes) != channels {
		return nil, fmt.Errorf("it has %d channels, and the header lists %d", len(frame.Subframes), channels)
	}
	for _, channel := range frame.Subframes {
		block = append(block, channel.Samples)
	}
	return block, nil
}
