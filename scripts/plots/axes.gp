# axis() gives the commands that set up an axis. `base` is 0 for a linear axis, and else 2 or 10;
# `step` is the distance between linear ticks, or 0 to choose one; `room` is how many ticks fit.
decade(x) = 10.0 ** floor(log10(x))
round_up(x) = decade(x) * (x <= 2 * decade(x) ? 2 : x <= 5 * decade(x) ? 5 : 10)
linear_ticks(name, range, step, room) = sprintf("set %stics nologscale %.9g", name, \
    step > 0 ? step * ceil(range / step / (room + 2)) : round_up(range / room))

# Powers of 2 read as fractions, and the short ones can stand closer. Powers of 10 get 2 and 5
# between them where there is room.
octave_room(low, high, room) = low > 0.07 && high < 100 ? 1.5 * room : room
octave_ticks(name, stride) = sprintf("set %stics ('1' 1); set for [i = %d:30:%d] %stics add ", \
    name, stride, stride, name) . "(''.(2 ** i) 2.0 ** i, '1/'.(2 ** i) 0.5 ** i)"
# The powers are listed, because gnuplot's own series can start at the end of the range.
decade_ticks(name, decades, room) = sprintf("set %stics (1); set for [i = 0:30:%d] %stics add ", \
    name, ceil(decades / room), name) . "(10.0 ** i, 0.1 ** i)" \
    . (3 * decades > room ? "" : \
       sprintf("; set for [i = -9:9] %stics add (2 * 10.0 ** i, 5 * 10.0 ** i)", name))

# A logarithmic axis that spans less than a factor of 5 may hold no round number.
axis(name, low, high, base, step, room) = \
    sprintf("unset logscale %s; set %stics autofreq; ", name, name) . \
    sprintf("set %srange [%.9g:%.9g]; ", name, low, high) . \
    sprintf("set format %s '%s'; ", name, base && high >= 1e5 && high >= 5 * low ? "%.0s%c" : "%g") . \
    (base ? "set logscale " . name . "; " : "") . \
    (!base || high / low < 5 ? linear_ticks(name, high - low, step, room) : \
     base == 2 ? octave_ticks(name, ceil(log(high / low) / log(2) / octave_room(low, high, room))) : \
     decade_ticks(name, log10(high / low), room))
