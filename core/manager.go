package core

import (
	"math/bits"

	"github.com/wcflobdd/wcfl/semifield"
)

// Manager owns the tables of a family of diagrams over one number system. It
// serves one goroutine at a time; separate managers run side by side.
type Manager[W any] struct {
	engine
	field   semifield.Field[W]
	weights weightTable[W]
	// failure is set in the manager of a stand-in, which a Scope gives for a failed operation.
	failure error
}

type settings struct {
	budget     *Budget
	cacheLimit int
	// garbageLimit is negative for the default.
	garbageLimit int64
	onPoll       func() error
	closed       bool
}

// Option configures a [Manager].
type Option func(*settings)

// WithMemoryLimit makes an operation fail with [ErrMemory] when the manager's
// tables would pass that many bytes even after a collection.
func WithMemoryLimit(bytes int64) Option { return WithBudget(NewBudget(bytes)) }

// WithBudget is [WithMemoryLimit] for a limit that other managers share.
// [Manager.Close] hands a manager's part back.
func WithBudget(budget *Budget) Option { return func(s *settings) { s.budget = budget } }

// WithCacheLimit bounds the entries of each operation cache. Results never depend on it.
func WithCacheLimit(entries int) Option {
	return func(s *settings) { s.cacheLimit = 1 << (bits.Len(uint(max(entries, 1))) - 1) }
}

// WithGarbageLimit has a manager collect before any operation that finds its tables
// grown by more than that many bytes. By default it lets them reach 4 MiB, and
// six times what the last collection kept.
func WithGarbageLimit(bytes int64) Option {
	return func(s *settings) { s.garbageLimit = max(bytes, 0) }
}

// WithPoll has operations call poll after each fixed amount of work, about a
// tenth of a millisecond. An error from it ends the operation. It must not use the manager.
func WithPoll(poll func() error) Option { return func(s *settings) { s.onPoll = poll } }

// New returns a manager for diagrams over a number system.
func New[W any](field semifield.Field[W], options ...Option) *Manager[W] {
	m := &Manager[W]{field: field}
	m.cacheLimit, m.garbageLimit, m.threshold, m.untilPoll = 1<<26, -1, minThreshold, pollSteps
	for _, option := range options {
		option(&m.settings)
	}
	m.weights.init(&m.engine, field)
	m.numbers = &m.weights
	m.groupings.reset()
	m.tuples.reset()
	m.emptyCaches()
	if m.garbageLimit >= 0 {
		m.scheduleCollection()
	}
	return m
}

// Field returns the number system.
func (m *Manager[W]) Field() semifield.Field[W] { return m.field }

// Close releases every diagram and all memory. Later operations fail with [ErrReleased].
func (m *Manager[W]) Close() {
	m.roots, m.freeRoots = nil, nil
	m.shrink()
	m.hold(0)
	m.closed, m.budget = true, nil
}

// Stats describes a manager's tables and the work that it has done.
type Stats struct {
	// Diagrams counts the diagrams that are not released.
	Diagrams int
	// Groupings and Weights count table entries, with those that await collection.
	Groupings, Weights     int
	Bytes, PeakBytes       int64
	CacheHits, CacheMisses uint64
	Collections            int
	// Steps counts work. Unlike time, it is the same on every run.
	Steps uint64
}

// Stats returns the current statistics.
func (m *Manager[W]) Stats() Stats {
	bytes := m.bytes()
	return Stats{
		Diagrams:  len(m.roots) - len(m.freeRoots),
		Groupings: m.groupings.count, Weights: m.weights.count(),
		Bytes: bytes, PeakBytes: max(m.peak, bytes),
		CacheHits: m.memo.hits, CacheMisses: m.memo.misses,
		Collections: m.collections,
		Steps:       m.polls*pollSteps + uint64(pollSteps-m.untilPoll),
	}
}
