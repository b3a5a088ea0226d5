"""Interchangeable climate modules and damage functions."""
