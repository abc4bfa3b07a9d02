//! The proper ends that a file does not list: that of a workflow net, and those that a user names.

use super::builder::add_up_by_place;
use super::net::{MAX_COUNT, Node, PetriNet, PlaceId, Tokens};
use crate::base::diagnostic::Error;
use crate::base::text::suggestion;

/// In the name of one place of an ending.
const MOST_COMMAS: usize = 8;

impl PetriNet {
    /// The one place with no output, if one other has no input and holds the only token.
    pub(super) fn workflow_sink(&self) -> Option<PlaceId> {
        let places = self.places.indices().filter(|&place| !self.places[place].is_room);
        let source = only(places.clone().filter(|&place| self.producers(place).is_empty()))?;
        let marked = only(places.clone().filter(|&place| self.places[place].initial > 0))?;
        let is_last = |&place: &PlaceId| self.consumers(place).is_empty();
        let sink = only(places.filter(is_last))?;
        (marked == source && self.places[source].initial == 1 && sink != source).then_some(sink)
    }

    /// Lets a marking such as `p,2*q` count as a proper end. Its places go by id or by name.
    pub fn add_ending(&mut self, text: &str) -> Result<(), Error> {
        let mut marking = Vec::new();
        let mut rest = text;
        loop {
            // A name may have a comma in it, so the longest part that names a place is taken.
            let commas = rest.match_indices(',').map(|(at, _)| at);
            let mut ends = commas.chain([rest.len()]).take(MOST_COMMAS + 1).collect::<Vec<_>>();
            let shortest = ends[0];
            ends.retain(|&end| self.tokens_called(rest[..end].trim()).is_ok());
            let end = ends.pop().unwrap_or(shortest);

            marking.push(self.tokens_called(rest[..end].trim())?);
            match rest.get(end + 1..) {
                Some(after) => rest = after,
                None => break,
            }
        }
        add_up_by_place(&mut marking);
        self.finals.push(marking);
        Ok(())
    }

    fn tokens_called(&self, text: &str) -> Result<Tokens, Error> {
        if self.place_called(text).is_err()
            && let Some((count, name)) = text.split_once('*')
            && let Ok(count @ 1..=MAX_COUNT) = count.trim().parse()
        {
            return Ok(Tokens { place: self.place_called(name.trim())?, count });
        }
        Ok(Tokens { place: self.place_called(text)?, count: 1 })
    }

    fn place_called(&self, wanted: &str) -> Result<PlaceId, Error> {
        let places = self.places.indices().filter(|&place| !self.places[place].is_room);
        let name = |place: PlaceId| self.name_of(self.places[place].id);
        let mut named = places.clone().filter(|&place| name(place) == wanted);
        if let Some(Node::Place(place)) = self.node_with(wanted)
            && !self.places[place].is_room
        {
            return Ok(place);
        }
        match (named.next(), named.next()) {
            (Some(place), None) => Ok(place),
            (Some(_), Some(_)) => {
                let error = Error::new(format!("--final: several places are called `{wanted}`"));
                Err(error.help("give the id of one; `mpi-sim net` lists them"))
            }
            (None, _) if wanted.contains(['*', '+']) => {
                let error = Error::new(format!("--final: the net has no place `{wanted}`"));
                Err(error.help("write an ending as in `--final 'p,2*q'`"))
            }
            (None, _) => Err(Error::new(format!("--final: the net has no place `{wanted}`"))
                .maybe_help(suggestion(wanted, places.map(name)))),
        }
    }
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

#[cfg(test)]
mod tests {
    use crate::models::petri::samples;

    #[test]
    fn a_workflow_has_one_start_with_one_token_and_one_end() {
        let is_workflow =
            |marking, steps: &[&str]| samples::net(marking, steps).workflow_sink().is_some();
        assert!(is_workflow("i", &["i -> a b", "a b -> o"]));
        assert!(!is_workflow("i i", &["i -> o"]));
        assert!(!is_workflow("i", &["i -> a b"]));
        assert!(!is_workflow("i", &["i j -> o"]));
        assert!(!is_workflow("a", &["i -> a", "a -> o"]));
    }

    #[test]
    fn an_ending_adds_up_its_places() {
        let mut net = samples::net("p p p q", &[]);
        net.add_ending("q, 2*p,p").unwrap();
        assert!(net.is_final(&net.initial_marking()));
        assert!(net.add_ending("p,r").is_err());
        assert!(net.add_ending("p,").is_err());
    }

    #[test]
    fn the_places_of_an_ending_may_have_commas() {
        let mut net = samples::net("<a,b> <a,b> a", &[]);
        net.add_ending("2*<a,b>,a").unwrap();
        assert!(net.is_final(&net.initial_marking()));
    }
}
