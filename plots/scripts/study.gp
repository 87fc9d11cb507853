# What the studies' figures share: the question and finding above, the method below, and panels.
array partition_names[6] = ["1: degree", "2: degree-pair", "3: order", "4: order-wrap", \
                            "patches", "adaptive-patches"]

# A table's rows are filtered by making the others NaN, which must not break a line.
set datafile missing NaN
only(wanted, value) = wanted ? value : NaN
at_most(value, limit) = value > limit ? limit : value

# A number from one line of a block. gnuplot 5.4 reads "1.e-05", but not "1e-05".
with_point(text, at) = at && !strstrt(text, ".") ? text[:at - 1] . "." . text[at:] : text
number(text) = text eq "NaN" ? NaN : real(with_point(text, strstrt(text, "e")))
cell(line, column) = number(word(line, column))

# Positions are inches from the top left corner.
across(inches) = real(inches) / figure_width
down(inches) = 1 - real(inches) / figure_height
panel(left, top, width, height) = sprintf("set lmargin at screen %f; set rmargin at screen %f; " \
    . "set tmargin at screen %f; set bmargin at screen %f", \
    across(left), across(left + width), down(top), down(top + height))

set label question at screen across(0.2), down(0.22) font ",12" noenhanced
do for [i = 1:|finding|] {
    set label finding[i] at screen across(0.2), down(0.32 + 0.16 * i) noenhanced
}
do for [i = 1:|method|] {
    set label method[i] at screen across(0.2), down(figure_height - 0.14 * (|method| - i + 1)) \
        font ",8" textcolor rgb "#555555" noenhanced
}

# Draws the text above, and a legend of the entries in the macro `legend` centred at `legend_top`.
heading = "set multiplot; unset border; unset tics; unset grid; " \
    . "set key at screen 0.5, down(legend_top) center top horizontal samplen 2; " \
    . "eval panel(0.1, 0, figure_width - 0.2, figure_height); " \
    . "eval 'plot [0:1][0:1] -1 notitle, ' . legend; unset label; unset key; " \
    . "eval plain_axes; set tics nomirror out scale 0.6, 0.3; " \
    . "set grid back linetype 8 linecolor rgb '#E8E8E8' linewidth 0.6"
partition_legend(count) = \
    sprintf("for [p = 1:%d] keyentry with linespoints linetype p title partition_names[p]", count)
set title offset 0, -0.7
