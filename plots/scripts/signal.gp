# A signal's map and its power by degree. For a fit, the residuals and the convergence stand below.

# The four margins of a panel, as parts of the sheet.
place(left, right, bottom, top) = sprintf("set lmargin at screen %f; set rmargin at screen %f; " \
    . "set bmargin at screen %f; set tmargin at screen %f", left, right, bottom, top)

# Each row of panels is 2.95 inches high. `row(n, y)` is a height within row n, from the top.
sheet_height = is_fit ? 6.4 : 3.5
row(n, y) = (2.95 * (is_fit - n + y) + (is_fit ? 0 : 0.15)) / sheet_height
map_panel(n) = place(0.015, 0.51, row(n, 0.04), row(n, 0.89)) . sprintf("; set colorbox user " \
    . "origin 0.52, %f size 0.012, %f", row(n, 0.12), row(n, 0.81) - row(n, 0.12))
graph_panel(n) = place(0.69, 0.98, row(n, 0.18), row(n, 0.87)) . "; " . plain_axes

# The y values are logarithms, between whole decades.
decade_axis(low, high) = sprintf("set yrange [%d:%d]; set ytics %d; set format y '10^{%%.0f}'", \
    low, high, ceil((high - low) / 7.0))
# Ticks at whole numbers, and room for the markers at both ends.
count_axis(last) = sprintf("set xrange [%f:%f]; set xtics %s", -0.03 * last - 0.2, \
    1.03 * last + 0.2, last < 8 ? "0, 1" : "autofreq")

set multiplot
set label 1 heading at screen 0.5, 1 - 0.17 / sheet_height center font ",11" noenhanced
if (is_fit) {
    set label 2 caption at screen 0.5, 1 - 0.38 / sheet_height center noenhanced
}
set format cb "%.8g"

eval map_axes
eval map_panel(0)
set title sprintf("%s: %s to degree %d", is_fit ? "Fit" : "Map", signal_name, lmax) \
    offset 0, -0.7 noenhanced
set cbrange [field_range[1]:field_range[2]]
plot $field with image notitle, @map_frame
unset label

eval graph_panel(0)
eval decade_axis(spectrum_decades[1], spectrum_decades[2])
eval count_axis(lmax)
set grid xtics ytics
set title "Power by degree"
set xlabel "degree"
set ylabel "mean square"
plot $spectrum with linespoints linetype 1 pointtype 7 pointsize (lmax > 64 ? 0.2 : 0.5) notitle

if (is_fit) {
    eval map_axes
    eval map_panel(1)
    set title sprintf("%s at %s, RMS %.4g", is_complex ? "|Residual|" : "Residual (data - fit)", \
        sample_count, rms_residual) noenhanced
    # A few outliers would otherwise leave all the rest one colour.
    limit = rms_residual > 0 ? 3.0 * rms_residual : 1
    set cbrange [is_complex ? 0 : -limit : limit]
    eval is_complex ? sequential_palette : diverging_palette
    dot_size = dots < 400 ? 0.85 : 14 / sqrt(dots) + 0.15
    plot @map_frame, $samples with points pointtype 7 pointsize dot_size palette notitle

    eval graph_panel(1)
    eval decade_axis(history_decades[1], history_decades[2])
    eval count_axis(steps)
    set grid xtics ytics
    set title "Convergence: " . method noenhanced
    set xlabel "step"
    set ylabel "relative residual of the normal equations"
    plot $history with linespoints linetype 4 pointtype 7 pointsize (steps > 64 ? 0.2 : 0.5) notitle
}
unset multiplot
