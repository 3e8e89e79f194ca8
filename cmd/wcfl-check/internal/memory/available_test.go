package memory

import (
	"math"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
)

func TestSurvey(t *testing.T) {
	const none, gib = math.MaxInt64, 1 << 30
	for name, c := range map[string]struct {
		files map[string]string
		want  Available
	}{
		"a machine": {map[string]string{
			"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n",
			"proc/self/limits": "Max data size  unlimited  unlimited  bytes\nMax stack size  8388608  unlimited  bytes\n",
		}, Available{16 * gib, none}},
		"a container": {map[string]string{"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "1073741824\n"}, Available{gib, none}},
		"a cap on a group above": {map[string]string{
			"proc/self/cgroup": "0::/jobs/7/step\n", "sys/fs/cgroup/jobs/7/step/memory.max": "max\n",
			"sys/fs/cgroup/jobs/7/memory.max": "2147483648\n", "sys/fs/cgroup/jobs/8/memory.max": "1\n",
		}, Available{2 * gib, none}},
		"version 1, seen from inside": {map[string]string{
			"proc/self/cgroup": "5:cpu:/docker/a\n4:hugetlb,memory:/docker/a\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "1073741824\n",
		}, Available{gib, none}},
		"ulimit -v and -m": {map[string]string{
			"proc/self/limits": "Max resident set  2147483648  unlimited  bytes\nMax address space  4294967296  unlimited  bytes\n",
			"proc/self/status": "VmSize:\t 1048576 kB\nVmData:\t 1024 kB\n",
		}, Available{2 * gib, max(3*gib-threadAddresses(), 0)}},
		"ulimit -d": {map[string]string{
			"proc/self/limits": "Max data size  1073741824  1073741824  bytes\n", "proc/self/status": "VmSize:\t 1048576 kB\nVmData:\t 1024 kB\n",
		}, Available{16 * gib, gib - 1<<20}},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal:       16777216 kB\n")}}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		assert.Equal(t, c.want, Survey(root), name)
	}
	assert.Equal(t, Available{8 * gib, none}, Survey(fstest.MapFS{}))
}

func TestLimitAndBudget(t *testing.T) {
	const mib = 1 << 20
	free, capped := Available{400 * mib, math.MaxInt64}, Available{400 * mib, 200 * mib}
	assert.Equal(t, []int64{300 * mib, 900 * mib, 100 * mib, 100 * mib, 50 * mib, Least},
		[]int64{free.Limit(0), free.Limit(900 * mib), capped.Limit(0), capped.Limit(900 * mib), capped.Limit(50 * mib), Available{400 * mib, 0}.Limit(0)})
	assert.Equal(t, []int64{1024, 12 * mib, 60 * mib}, []int64{Budget(1024), Budget(Least), Budget(104 * mib)})
}
