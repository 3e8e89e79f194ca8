package equiv

import "sync"

// progress passes on the furthest point that any attempt has reached.
type progress struct {
	mutex    sync.Mutex
	report   func(done, total int)
	furthest float64
}

func (p *progress) update(done, total int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if fraction := float64(done) / float64(total); p.report != nil && fraction >= p.furthest {
		p.furthest = fraction
		p.report(done, total)
	}
}

func (p *progress) stop() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.report = nil
}
