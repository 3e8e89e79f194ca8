package probe

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// Distinguish shows that two states on the same wires are not proportional. It
// returns one output on which just one of them vanishes, or two on which the
// ratios of their amplitudes differ, or nil if they are proportional. It trusts
// the field's Equal, so it is meant for exact fields.
//
// It fixes an output p on which neither vanishes, and compares the states on
// the outputs that differ from p within one cluster of either. That is enough: a
// least set of wires on which they part cannot span two clusters of both.
func Distinguish[W any](a, b *State[W]) [][]bool {
	p := a.Peak()
	if b.vanishes(p) {
		return [][]bool{p}
	}
	for _, pair := range [][2]*State[W]{{a, b}, {b, a}} {
		for _, c := range pair[0].clusters {
			switch q := pair[1].partFrom(c, p); {
			case q == nil:
			case a.vanishes(q) || b.vanishes(q):
				return [][]bool{q}
			default:
				return [][]bool{p, q}
			}
		}
	}
	return nil
}

func (s *State[W]) vanishes(output []bool) bool { return s.field.Equal(s.Amplitude(output), s.zero) }

// change is an amplitude, and the slots of some cluster in which its output differs from p.
type change[W any] struct {
	slots     []uint64
	amplitude W
}

// partFrom returns an output, equal to p outside c, at which s is not the
// multiple of c that it is at p. It returns nil if there is none.
func (s *State[W]) partFrom(c *cluster[W], p []bool) []bool {
	f, origin := s.field, c.keyOf(p)
	unseen := make(map[string]int, len(c.amps))
	for i := range c.amps {
		unseen[text(c.key(i))] = i
	}
	factors := s.changesWithin(c, p)
	ours, theirs := s.one, c.amps[unseen[text(origin)]]
	for _, changes := range factors {
		ours = f.Mul(ours, changes[0].amplitude)
	}
	at := func(key []uint64) []bool {
		q := slices.Clone(p)
		(&cluster[W]{wires: c.wires, keys: key, words: c.words}).write(q, 0)
		return q
	}
	// Each turn uses up an entry of c, so this ends however many choices there are.
	for choice := make([]int, len(factors)); choice != nil; choice = advance(choice, factors) {
		key, amplitude := slices.Clone(origin), theirs
		for k, changes := range factors {
			amplitude = f.Mul(amplitude, changes[choice[k]].amplitude)
			for w, word := range changes[choice[k]].slots {
				key[w] ^= word
			}
		}
		i, ok := unseen[text(key)]
		if !ok || !f.Equal(amplitude, f.Mul(ours, c.amps[i])) {
			return at(key)
		}
		delete(unseen, text(key))
	}
	for i := range c.amps {
		if _, ok := unseen[text(c.key(i))]; ok {
			return at(c.key(i))
		}
	}
	return nil
}

// changesWithin lists, for each cluster of s that meets c, its entries that agree
// with p outside c. The entry of p itself comes first.
func (s *State[W]) changesWithin(c *cluster[W], p []bool) [][]change[W] {
	slotOf := make(map[int32]int, len(c.wires))
	var met []int32
	for slot, wire := range c.wires {
		slotOf[wire] = slot
		if at := s.wires[wire].cluster; at != classical {
			met = append(met, at)
		}
	}
	slices.Sort(met)
	var factors [][]change[W]
	for _, at := range slices.Compact(met) {
		d := s.clusters[at]
		origin, home := d.keyOf(p), d.find(p)
		changes := []change[W]{{nil, d.amps[home]}}
	entries:
		for i, amplitude := range d.amps {
			if i == home {
				continue
			}
			slots := make([]uint64, c.words)
			for w, word := range d.key(i) {
				for rest := word ^ origin[w]; rest != 0; rest &= rest - 1 {
					slot, inside := slotOf[d.wires[64*w+bits.TrailingZeros64(rest)]]
					if !inside {
						continue entries
					}
					slots[slot>>6] |= 1 << (slot & 63)
				}
			}
			changes = append(changes, change[W]{slots, amplitude})
		}
		factors = append(factors, changes)
	}
	return factors
}

// advance steps an odometer, and returns nil after its last reading.
func advance[T any](choice []int, options [][]T) []int {
	for k := range choice {
		if choice[k]++; choice[k] < len(options[k]) {
			return choice
		}
		choice[k] = 0
	}
	return nil
}

func text(key []uint64) string {
	buffer := make([]byte, 0, 8*len(key))
	for _, word := range key {
		buffer = binary.LittleEndian.AppendUint64(buffer, word)
	}
	return string(buffer)
}
