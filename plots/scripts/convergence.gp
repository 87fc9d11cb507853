# The paper's six panels. $errors has rows "pass eps_max", and one index for each curve: the four
# choices of panel (a), then those of (b), and so on.
choices = |choice_title|
set logscale y
set yrange [1e-16:10]
set ytics 1e-16, 1e4
unset mytics
set title offset 0, -0.7

# So that curves which coincide all show, their markers differ in size and take turns, and the
# second line of each likely pair is dashed.
array size[4] = [1.25, 0.8, 1.15, 0.85]
marker_step(passes) = passes <= 16 ? 1 : choices * ceil(passes / 40.)
array turn[4] = [0, 2, 1, 3]
has_marker(row, choice, step) = row == 0 || int(row) % step == turn[choice] * step / choices
tick_step(passes) = passes <= 16 ? 2 : passes <= 40 ? 10 : 20 * ceil(passes / 110.)

set multiplot layout 2, 3 margins 0.085, 0.985, 0.15, 0.95 spacing 0.03, 0.125
do for [panel = 1:|panel_title|] {
    is_first_column = panel % 3 == 1
    set title panel_title[panel]
    set xlabel "Pass" offset 0, 0.5
    set ylabel (is_first_column ? "Largest error, ε_{max}" : "") offset 0.5, 0
    set format y (is_first_column ? "10^{%T}" : "")
    set xrange [0:last_pass[panel] * 1.04]
    set xtics tick_step(last_pass[panel])
    if (panel == 1) {
        set key at screen 0.52, 0.03 center center vertical maxrows 1 width -2
    } else {
        unset key
    }
    step = marker_step(last_pass[panel])
    first = choices * (panel - 1) - 1
    plot for [c = 1:choices] $errors index first + c \
             with lines linetype c dashtype 2 - c % 2 notitle, \
         for [c = 1:choices] $errors index first + c \
             using 1:(has_marker($0, c, step) ? $2 : NaN) \
             with points linetype c pointsize size[c] notitle, \
         for [c = 1:choices] keyentry with linespoints linetype c dashtype 2 - c % 2 \
             pointsize size[c] title choice_title[c]
}
unset multiplot
