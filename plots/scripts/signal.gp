# A sheet of maps and graphs, two to a row. Panel n has the variables kindn, titlen, lown, highn and
# countn. Places are in inches, from the bottom left.
panel(stem) = value(stem . n)
row_height = 2.75
left(n) = n == panel_count && n % 2 ? sheet_width / 2 - 2.8 : 5.6 * ((n - 1) % 2)
bottom(n) = sheet_height - 0.55 - row_height * ((n + 1) / 2)
across(x) = (left(n) + x) / sheet_width
up(y) = (bottom(n) + y) / sheet_height
place(x0, x1, y0, y1) = sprintf("set lmargin at screen %f; set rmargin at screen %f; " \
    . "set bmargin at screen %f; set tmargin at screen %f", across(x0), across(x1), up(y0), up(y1))

pale_palette = "set palette defined (0 '#FFFFE5', 1 '#D9F0B4', 2 '#97D6B9', 3 '#52BCC2', " \
    . "4 '#2B9BC8')"
array palettes[3] = [sequential_palette, diverging_palette, pale_palette]

set multiplot
set label 1 heading at screen 0.5, 1 - 0.17 / sheet_height center font ",11" noenhanced
set label 2 caption at screen 0.5, 1 - 0.38 / sheet_height center noenhanced
set format cb "%.8g"

do for [n = 1:panel_count] {
    count = panel("count")
    if (panel("kind") eq "image" || panel("kind") eq "dots") {
        eval map_axes
        eval place(0.1, 4.66, 0.15, 2.45)
        set colorbox user origin across(4.74), up(0.35) \
            size 0.12 / sheet_width, 1.9 / sheet_height
        eval palettes[panel("palette") + 1]
        eval panel("is_logarithmic") ? "set logscale cb" : "unset logscale cb"
        set cbrange [panel("low"):panel("high")]
        set title panel("title") offset 0, -0.7 noenhanced
        dot_size = count < 400 ? 0.85 : 14 / sqrt(count) + 0.15
        layers = panel("kind") eq "image" ? "$panel" . n . " with image notitle, " . map_frame \
            : map_frame . ", $panel" . n . " with points pointtype 7 pointsize dot_size palette notitle"
        if (exists("has_arrows" . n)) {
            layers = layers . ", $arrows" . n . " with vectors head filled size 0.03, 22 " \
                . "linecolor rgb '#222222' linewidth 0.7 notitle"
        }
        eval "plot " . layers
    } else {
        eval plain_axes
        has_key = panel("kind") eq "spectrum" && (has_noise || |curve_name| > 1)
        eval place(0.95, has_key ? 4.7 : 5.3, 0.5, 2.4)
        # The y values are logarithms, between whole decades.
        set yrange [panel("low"):panel("high")]
        set ytics ceil((panel("high") - panel("low")) / 7.0)
        set format y "10^{%.0f}"
        # Ticks at whole numbers, and room for the markers at both ends.
        set xrange [-0.03 * count - 0.2 : 1.03 * count + 0.2]
        eval count < 8 ? "set xtics 0, 1" : "set xtics autofreq"
        set grid xtics ytics
        set title panel("title") offset 0, -0.7 noenhanced
        marker_size = count > 64 ? 0.2 : 0.5
        if (panel("kind") eq "spectrum") {
            set xlabel "degree"
            set ylabel "mean square"
            set key at screen across(4.72), up(2.4) top left vertical Left reverse samplen 1.5
            if (!has_key) { unset key }
            plot for [c = 1:|curve_name|] $spectrum using 1:2 * c with linespoints linetype c \
                    pointtype 7 pointsize marker_size title curve_name[c], \
                for [c = 1:has_noise * |curve_name|] $spectrum using 1:2 * c + 1 with lines \
                    linetype c dashtype 2 title (c == 1 ? "noise" : "")
        } else {
            set xlabel "step"
            set ylabel "relative residual of the normal equations"
            plot $history with linespoints linetype 4 pointtype 7 pointsize marker_size notitle
        }
    }
    unset label
}
unset multiplot
