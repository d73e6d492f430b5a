// original => n=14 2
// 7*-step -> (7+ -step) => n=9 2
// 7*-step -> (7- -step) => n=5 2
// 7*-step -> 7/ -step => n=3 2
// 7*-step -> 7% -step => n=1 2
// count++ -> count-- => n=14 -2
// count *= 2 -> count += 2 => n=14 3
// count *= 2 -> count -= 2 => n=14 -1
// count *= 2 -> count /= 2 => n=14 0
// count *= 2 -> count %= 2 => n=14 1
class Main {
    static Object run() {
        int step = -2, count = 0;
        count++;
        count *= 2;
        return "n=" + 7*-step + " " + count;
    }
}
