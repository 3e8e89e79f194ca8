package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/cmd/wcfl-check/internal/memory"
	"github.com/wcflobdd/wcfl/core"
)

// byteSize is a flag such as 512MiB or 4GB.
type byteSize int64

func (b *byteSize) Type() string { return "size" }

func (b *byteSize) String() string { return strconv.FormatInt(int64(*b), 10) }

func (b *byteSize) Set(text string) error {
	text = strings.ToLower(strings.TrimSpace(text))
	digits := strings.TrimRight(text, "kmgtib ")
	units := map[string]float64{
		"": 1, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
		"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40,
		"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
	}
	number, err := strconv.ParseFloat(digits, 64)
	bytes := number * units[strings.TrimSpace(text[len(digits):])]
	if err != nil || !(bytes >= 1 && bytes <= 1<<60) {
		return errors.New("want a size such as 512MiB or 4GiB")
	}
	*b = byteSize(bytes)
	return nil
}

// limitMemory settles the limit of the process, and the share of it that the work is told of.
func (a *app) limitMemory(stop context.CancelCauseFunc) {
	limit := a.available().Limit(int64(a.maxMemory))
	a.processMemory, a.maxMemory = limit, byteSize(memory.Budget(limit))
	if a.ownsProcess {
		a.overflowed = make(chan struct{})
		full := func() { stop(fmt.Errorf("%w of %d bytes", core.ErrMemory, max(limit, memory.Least))) }
		overflowed := func() { close(a.overflowed) }
		if a.request != nil {
			a.release = memory.HoldAwhile(limit, full, overflowed)
		} else {
			memory.Hold(limit, full, overflowed)
		}
	}
}

// inTermsOfLimit rewords a reason that names the work's share, a number that the user never gave.
func (a *app) inTermsOfLimit(reason string) string {
	if int64(a.maxMemory) == a.processMemory {
		return reason
	}
	return strings.Replace(reason, fmt.Sprintf("limit of %d bytes", a.maxMemory),
		fmt.Sprintf("limit of %d bytes, of which the work may count %d", a.processMemory, a.maxMemory), 1)
}
