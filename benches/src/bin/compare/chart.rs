//! The chart, in SVG: a bar for each ratio, on a logarithmic axis around 1.

use spanpack_benches::jobs::Sizes;

use crate::rows::Row;

const WIDTH: f64 = 820.0;
const LINE: f64 = 17.0;
const AXIS: f64 = 400.0;
const PIXELS_PER_DOUBLING: f64 = 120.0;

struct Chart {
    shapes: String,
    y: f64,
}

impl Chart {
    fn text(&mut self, x: f64, style: &str, text: &str) {
        self.shapes += &format!("<text x='{x:.0}' y='{:.0}' {style}>{text}</text>\n", self.y);
    }

    fn heading(&mut self, text: &str) {
        self.y += LINE * 1.6;
        self.text(12.0, "font-weight='bold' font-size='14'", text);
        self.y += LINE * 0.3;
    }

    /// `advantage` is above 1 where spanpack wins.
    fn bar(&mut self, group: &str, label: &str, advantage: f64, note: &str) {
        self.y += if group.is_empty() { LINE } else { LINE * 1.3 };
        let end = AXIS + advantage.log2().clamp(-1.2, 2.0) * PIXELS_PER_DOUBLING;
        let colour = if advantage < 0.995 { "#d9822b" } else { "#2b7bba" };
        let (x, width, top) = (end.min(AXIS), (end - AXIS).abs().max(1.0), self.y - 11.0);
        self.shapes += &format!(
            "<rect x='{x:.1}' y='{top:.0}' width='{width:.1}' height='13' fill='{colour}'/>\n"
        );
        self.text(12.0, "", group);
        self.text(250.0, "text-anchor='end'", label);
        self.text(end.max(AXIS) + 6.0, "", note);
    }
}

pub fn draw(no_allocation: &[Row], messages: &[Row], batches: &[Row], sizes: &[Sizes]) -> String {
    let mut chart = Chart { shapes: String::new(), y: 0.0 };
    for (heading, rows) in [
        (
            "Decode with no allocation, against the fastest rival: spanpack wins to the right, and loses to the left",
            no_allocation,
        ),
        ("One message at a time, against the fastest rival", messages),
        ("Batches of thousands of records, against the fastest rival", batches),
    ] {
        chart.heading(heading);
        let mut last_job = "";
        for row in rows {
            let group =
                if std::mem::replace(&mut last_job, row.job) == row.job { "" } else { row.job };
            chart.bar(
                &group.replace('`', ""),
                row.data,
                row.ratio,
                &format!("{:.2}× {}", row.ratio, row.against),
            );
        }
    }
    chart.heading("Encoded size against the smallest rival: the format is MemoryPack's, and it is not compact");
    for (data, [(_, ours), peers @ ..]) in sizes {
        let (rival, smallest) =
            peers.iter().min_by_key(|(_, size)| size).expect("there are rivals");
        let ratio = *ours as f64 / *smallest as f64;
        chart.bar("", data, 1.0 / ratio, &format!("{ratio:.2}× the bytes of {rival}"));
    }
    let (height, shapes) = ((chart.y + LINE).round(), chart.shapes);
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {WIDTH} {height}' width='{WIDTH}' height='{height}' \
         font-family='sans-serif' font-size='12' fill='#222'>\n<rect width='100%' height='100%' fill='white'/>\n{shapes}</svg>\n"
    )
}
