//! Races the serializers.

fn main() {
    for race in spanpack_benches::jobs::Jobs::all().races {
        race.run();
    }
}
