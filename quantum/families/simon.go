package families

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"strings"
)

// simon interleaves the registers: input i is qubit 2i, and output i is qubit 2i+1.
func simon(n int, options Options) (*Instance, error) {
	random := options.random(secretStream)
	secret := randomBits(random, n)
	for !strings.Contains(string(secret), "1") {
		secret = randomBits(random, n)
	}
	first := n - 1 - strings.LastIndex(string(secret), "1")
	b := newBuilder(2*n, 5*n)
	for i := range n {
		b.H(2 * i)
	}
	for i := range n {
		b.cx(2*i, 2*i+1)
	}
	for i := range n {
		if secret.bit(i) {
			b.cx(2*first, 2*i+1)
		}
	}
	for i := range n {
		b.H(2 * i)
	}
	for i := range n {
		b.Measure(2*i, i)
	}
	return &Instance{
		Circuit: b.Circuit, Secret: string(secret),
		Description: fmt.Sprintf("Simon: every shot is orthogonal to the secret of %d bits", n),
		verify: func(t *trial) (string, error) {
			// The paper takes 2n shots. With at least n+64 they fail to span once in 2^64 runs.
			return "the secret is the only solution of the shots' equations",
				solves(t.ctx, secret, t.run(max(2*n, n+64)).Counts)
		},
	}, nil
}

// solves checks that the secret is the one non-zero string orthogonal to all the
// outcomes: it is orthogonal to them, and their rank is one below its length.
func solves(ctx context.Context, secret bitString, outcomes map[string]int) error {
	packed, rank := pack(string(secret)), 0
	rows := make([][]uint64, len(secret)) // by lowest set bit
	for outcome := range outcomes {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		row, parity := pack(outcome), uint64(0)
		for i, word := range row {
			parity ^= word & packed[i]
		}
		if bits.OnesCount64(parity)%2 == 1 {
			return errors.New("a shot is not orthogonal to the secret")
		}
		if rank < len(secret)-1 && insertRow(rows, row) {
			rank++
		}
	}
	if rank < len(secret)-1 {
		return fmt.Errorf("the shots have rank %d, and the secret needs %d", rank, len(secret)-1)
	}
	return nil
}

func pack(text string) []uint64 {
	words := make([]uint64, (len(text)+63)/64)
	for i := range len(text) {
		words[i/64] |= uint64(text[i]&1) << (i % 64)
	}
	return words
}

// insertRow is a step of Gaussian elimination modulo 2. It reports whether the row is independent.
func insertRow(rows [][]uint64, row []uint64) bool {
	for w := range row {
		for row[w] != 0 {
			lowest := 64*w + bits.TrailingZeros64(row[w])
			if rows[lowest] == nil {
				rows[lowest] = row
				return true
			}
			other := rows[lowest][w:]
			rest := row[w:][:len(other)]
			for i, word := range other {
				rest[i] ^= word
			}
		}
	}
	return false
}
