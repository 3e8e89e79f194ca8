package roundoff

import "testing"

func BenchmarkRandom(b *testing.B) {
	for name, p := range map[string]Programs{"deep": {1, 6, 200, 1}, "wide": {1, 14, 20, 1}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Random(b.Context(), p, Options{Tolerance: 1e-12}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
