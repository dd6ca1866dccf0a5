# A panel of lines and markers. No line hides a marker, and earlier series lie on top, except that
# a broad band lies under all the thin lines.
is_band(i) = thickness[i] > 4
plot for [band = 1:0:-1] for [i = series:1:-1] $points index i - 1 \
         using 1:(thickness[i] > 0 && is_band(i) == band ? $2 : NaN) \
         with lines lc rgb colour[i] dt dash[i] lw thickness[i], \
     for [i = series:1:-1] $points index i - 1 using 1:($3 > 0 ? $2 : NaN):3 \
         with points pt variable lc rgb colour[i] lw 1.2
