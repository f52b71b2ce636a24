//! Imports run down the table in `docs/design.md`, and no files import each other in a circle.

use crate::common::own;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use syn::visit::{self, Visit};

/// Names from the crate's root, such as `["image", "format"]`.
type Route = Vec<String>;

#[derive(Default)]
struct Module {
    /// Every route that the file writes, as it writes it.
    mentions: Vec<Route>,
    /// The names that it only brings in or passes on, each with the route to it.
    imports: BTreeMap<String, Route>,
}

impl Module {
    fn add_tree(&mut self, mut route: Route, tree: &syn::UseTree, is_passed_on: bool) {
        let name = match tree {
            syn::UseTree::Path(path) => {
                route.push(path.ident.to_string());
                return self.add_tree(route, &path.tree, is_passed_on);
            }
            syn::UseTree::Group(group) => {
                for item in &group.items {
                    self.add_tree(route.clone(), item, is_passed_on);
                }
                return;
            }
            syn::UseTree::Name(name) => name.ident.to_string(),
            syn::UseTree::Rename(rename) => rename.ident.to_string(),
            syn::UseTree::Glob(_) => "*".into(),
        };
        route.push(name.clone());
        if !is_passed_on {
            self.mentions.push(route.clone());
        }
        self.imports.insert(name, route);
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_tree(Vec::new(), &item.tree, !matches!(item.vis, syn::Visibility::Inherited));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.mentions.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    /// A module inside a file holds its tests or its constants.
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}

    /// `pub(in crate::runtime)` imports nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}

struct Crate(BTreeMap<Route, Module>);

impl Crate {
    fn read() -> Self {
        let mut modules = BTreeMap::new();
        for entry in walkdir::WalkDir::new(own("src")).into_iter().flatten() {
            let path = entry.path().strip_prefix(own("src")).unwrap().to_str().unwrap();
            let Some(name) = path.strip_suffix(".rs").filter(|name| name.contains('/')) else { continue };
            let mut module = Module::default();
            module.visit_file(&syn::parse_file(&fs::read_to_string(entry.path()).unwrap()).unwrap());
            modules.insert(name.trim_end_matches("/mod").split('/').map(String::from).collect(), module);
        }
        Self(modules)
    }

    /// The file that defines what a route leads to, from the module that writes it.
    fn follow(&self, from: &[String], route: &[String]) -> Route {
        let mut here = from.to_vec();
        for (index, name) in route.iter().enumerate() {
            let child = [&here[..], std::slice::from_ref(name)].concat();
            let imported = self.0.get(&here).and_then(|module| module.imports.get(name));
            match (name.as_str(), imported) {
                ("crate", _) => here.clear(),
                ("super", _) => _ = here.pop(),
                _ if self.0.contains_key(&child) => here = child,
                (_, Some(onward)) if index > 0 => return self.follow(&here, onward),
                _ => break,
            }
        }
        here
    }

    fn imports(&self) -> BTreeMap<String, BTreeSet<String>> {
        let of = |(route, module): (&Route, &Module)| {
            let targets = module.mentions.iter().map(|mention| self.follow(route, mention));
            let others = targets.filter(|target| target != route && !target.is_empty());
            (route.join("/"), others.map(|target| target.join("/")).collect())
        };
        self.0.iter().map(of).collect()
    }
}

#[test]
fn imports_run_down_the_table_of_the_design() {
    let design = fs::read_to_string(own("docs/design.md")).unwrap();
    let layers: Vec<&str> =
        design.lines().filter_map(|row| Some(row.strip_prefix("| `src/")?.split_once('/')?.0)).collect();
    let depth = |file: &str| {
        let folder = file.split('/').next().unwrap();
        layers.iter().position(|layer| *layer == folder).unwrap_or_else(|| panic!("{folder} is not listed"))
    };
    let imports = Crate::read().imports();
    assert!(imports["cli/all"].contains("pipeline/stages"));
    for (file, targets) in &imports {
        for target in targets {
            assert!(depth(target) >= depth(file), "{file} imports {target}, which lies above it");
        }
    }
}

type Imports = BTreeMap<String, BTreeSet<String>>;

/// Returns each import that lies on a circle.
fn circles(imports: &Imports) -> Vec<String> {
    let reached_from = |start: &String| {
        let mut reached = BTreeSet::new();
        let mut waiting: Vec<&String> = imports.get(start).into_iter().flatten().collect();
        while let Some(file) = waiting.pop() {
            if reached.insert(file) {
                waiting.extend(imports.get(file).into_iter().flatten());
            }
        }
        reached
    };
    let mut in_circles = Vec::new();
    for (file, targets) in imports {
        for target in targets.iter().filter(|target| reached_from(target).contains(file)) {
            in_circles.push(format!("{file} imports {target}"));
        }
    }
    in_circles
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    assert_eq!(circles(&Crate::read().imports()), [""; 0]);
}

#[test]
fn no_folder_and_its_neighbour_import_each_other() {
    let mut between_neighbours = Imports::new();
    for (file, targets) in &Crate::read().imports() {
        for target in targets {
            let [from, to] = [file, target].map(|path| path.split('/').collect::<Vec<_>>());
            if let Some(depth) = from.iter().zip(&to).position(|(one, other)| one != other) {
                between_neighbours
                    .entry(from[..=depth].join("/"))
                    .or_default()
                    .insert(to[..=depth].join("/"));
            }
        }
    }
    assert_eq!(circles(&between_neighbours), [""; 0]);
}

#[test]
fn no_two_types_have_one_name() {
    // Each command has its own arguments, and the native engine has a stand-in.
    let repeated = ["Args", "Native"];
    let mut files: BTreeMap<String, Vec<String>> = BTreeMap::new();
    let entries = walkdir::WalkDir::new(own("src")).into_iter().flatten();
    for entry in entries.filter(|entry| entry.path().extension().is_some_and(|ending| ending == "rs")) {
        for item in syn::parse_file(&fs::read_to_string(entry.path()).unwrap()).unwrap().items {
            let name = match item {
                syn::Item::Struct(item) => item.ident,
                syn::Item::Enum(item) => item.ident,
                syn::Item::Type(item) => item.ident,
                syn::Item::Trait(item) => item.ident,
                _ => continue,
            };
            files.entry(name.to_string()).or_default().push(entry.path().display().to_string());
        }
    }
    files.retain(|name, files| files.len() > 1 && !repeated.contains(&name.as_str()));
    assert!(files.is_empty(), "{files:#?}");
}
