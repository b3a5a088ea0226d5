"""A Hydra application that does nothing: the floor under the command's start-up and under each job of a sweep."""

import hydra


@hydra.main(version_base="1.3")
def main(config: object) -> None:
    pass


if __name__ == "__main__":
    main()
